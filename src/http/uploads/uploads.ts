// Receives the body of a route that takes a job list: a batch, a simulation, a plan or a queue.
//
// A list can be 32 MiB of JSON, CSV or XML. Parsing that on the event loop would stall every other request, and could
// exhaust the heap of the whole process. So Fastify only collects the bytes (`acceptUploads`), and the route's
// handler has them parsed on a worker thread (`readUpload`), where running out of memory fails only that request.
import type { FastifyInstance } from 'fastify';
import { codeOf } from '../../cause.js';
import { LIMITS } from '../../limits.js';
import type { Hints, ListFile, ReadOptions } from '../../lists/format.js';
import { Refusal } from '../../refusal.js';
import type { ThreadPool } from '../../threads/thread-pool.js';
import { mergeSettings, type SetupQuery, parseSetupQuery } from '../schemas/setup-query.js';
import { whileConnected } from '../sending.js';
import { READ_UPLOAD_TASK, type UploadedList } from './upload-task.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Marks a route whose body is a job list. `readUpload` validates that body, and the route's schema does not. */
    readsLists?: boolean;
  }
}

/** The options that every route which takes a job list needs. */
export const LIST_ROUTE = { bodyLimit: LIMITS.listBytes, config: { readsLists: true } };

/** The format that each content type suggests. This is only a hint: the parser decides from the content itself. */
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
  /** Aborts the parsing when the client disconnects. */
  signal: AbortSignal;
}

/**
 * A body with fewer bytes is parsed on the event loop, which is quicker than sending it to a thread. Raising this
 * lets larger bodies block the loop.
 */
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

/** Parses and validates the request's job list. Throws a Refusal if the list is missing or wrong. */
export async function readUpload(
  threads: ThreadPool,
  { body }: { body: unknown },
  options: ReadOptions,
): Promise<UploadedList> {
  if (body === undefined)
    throw new Refusal(
      'malformed_request',
      'The body is missing. Send the jobs as JSON, CSV or a test report.',
    );
  const { file, signal } = body as Upload;
  try {
    return await threads.offloadIf(
      file.bytes.length >= MIN_THREAD_BYTES,
      READ_UPLOAD_TASK,
      { file, options },
      signal,
    );
  } catch (error) {
    if (codeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    throw new Refusal(
      'too_large',
      'The list has too many cells to read. Remove unused columns, or send it in parts.',
    );
  }
}

/** Parses the request's job list, and merges the settings in the query with those in the body. */
export async function readWithSettings(
  threads: ThreadPool,
  request: { query: Hints & SetupQuery; body: unknown },
  purpose: 'simulation' | 'plan' | 'queue',
): Promise<UploadedList> {
  const { column, nameColumn, decimal, by, repeats, ...inQuery } = request.query;
  const list = await readUpload(threads, request, { purpose, column, nameColumn, decimal, by, repeats });
  return { ...list, settings: mergeSettings<typeof list.settings>(parseSetupQuery(inQuery), list.settings) };
}
