import type { FastifyInstance } from 'fastify';
import { codeOf } from '../../cause.js';
import { LIMITS } from '../../limits.js';
import type { Hints, ListFile } from '../../lists/format.js';
import { Refusal } from '../../refusal.js';
import type { ThreadPool } from '../../threads/thread-pool.js';
import { mergeSettings, type SetupQuery, parseSetupQuery } from '../schemas/setup-query.js';
import { whileConnected } from '../sending.js';
import { READ_UPLOAD, type UploadedList, type UploadOptions } from './upload-task.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The body is an Upload, which `readUpload` checks in place of the route's schema. */
    readsLists?: boolean;
  }
}

export const LIST_ROUTE = { bodyLimit: LIMITS.listBytes, config: { readsLists: true } };

/** What each content type claims to be. The content itself has the last word. */
const FORMATS: Record<string, ListFile['format']> = {
  'application/json': 'json',
  'application/x-ndjson': 'json-lines',
  'application/ndjson': 'json-lines',
  'application/jsonl': 'json-lines',
  'text/csv': 'csv',
  'text/tab-separated-values': 'csv',
  'application/xml': 'junit',
  'text/xml': 'junit',
  'text/plain': undefined,
  'application/octet-stream': undefined,
};

export const LIST_TYPES = Object.keys(FORMATS);

interface Upload {
  file: ListFile;
  /** Ends the reading when the client leaves. */
  signal: AbortSignal;
}

/** A smaller body is read sooner than it would reach a thread. */
const MIN_THREAD_BYTES = 4096;

/** Makes the routes of this scope take job lists as raw bytes. */
export function acceptUploads(scope: FastifyInstance): void {
  scope.removeAllContentTypeParsers();
  for (const [type, format] of Object.entries(FORMATS)) {
    scope.addContentTypeParser<Buffer>(type, { parseAs: 'buffer' }, (request, bytes, done) => {
      const charset = /;\s*charset="?([^\s";]+)/i.exec(request.headers['content-type'] ?? '')?.[1];
      done(null, { format, charset, bytes } satisfies ListFile);
    });
  }
  scope.addHook('preHandler', (request, reply, done) => {
    const file = request.body as ListFile | undefined;
    if (file) request.body = { file, signal: whileConnected(reply) } satisfies Upload;
    done();
  });
}

export async function readUpload(
  threads: ThreadPool,
  { body }: { body: unknown },
  options: UploadOptions,
): Promise<UploadedList> {
  if (body === undefined)
    throw new Refusal(
      'malformed_request',
      'The body is missing. Send the jobs as JSON, CSV or a test report.',
    );
  const { file, signal } = body as Upload;
  try {
    return await threads.runIf(file.bytes.length >= MIN_THREAD_BYTES, READ_UPLOAD, { file, options }, signal);
  } catch (error) {
    if (codeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    throw new Refusal(
      'too_large',
      'The list has too many cells to read. Remove unused columns, or send it in parts.',
    );
  }
}

/** A list, and the settings from both the query and the body. */
export async function readWithSettings(
  threads: ThreadPool,
  request: { query: Hints & SetupQuery; body: unknown },
  purpose: 'simulation' | 'plan' | 'queue',
): Promise<UploadedList> {
  const { column, nameColumn, decimal, by, repeats, ...inQuery } = request.query;
  const list = await readUpload(threads, request, { purpose, column, nameColumn, decimal, by, repeats });
  return { ...list, settings: mergeSettings<typeof list.settings>(parseSetupQuery(inQuery), list.settings) };
}
