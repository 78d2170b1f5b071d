import type { FastifyInstance, FastifyRequest } from 'fastify';
import { codeOf } from '../errors.js';
import { LIMITS } from '../limits.js';
import { overloaded, Refusal } from '../refusal.js';
import type { ThreadPool } from '../threads/thread-pool.js';
import { type JobList, type ListRequest, READ_JOB_LIST, type Upload } from './readers/job-list.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The body is an Upload, which `readUpload` checks in place of the route's schema. */
    readsLists?: boolean;
  }
}

export const LIST_ROUTE = { bodyLimit: LIMITS.listBytes, config: { readsLists: true } };

const FORMATS: Record<string, Upload['format']> = {
  'application/json': 'json',
  'application/x-ndjson': 'ndjson',
  'application/ndjson': 'ndjson',
  'text/csv': 'csv',
  'text/tab-separated-values': 'csv',
};

const MOST_BYTES_IN_FLIGHT = 8 * LIMITS.listBytes;

/** A smaller body is read sooner than it would reach a thread. */
const LARGE_BYTES = 4096;

/** Makes the routes of this scope take job lists as raw bytes, within one budget of memory. */
export function acceptUploads(scope: FastifyInstance): void {
  scope.removeAllContentTypeParsers();
  for (const [type, format] of Object.entries(FORMATS)) {
    scope.addContentTypeParser<Buffer>(type, { parseAs: 'buffer' }, (request, bytes, done) => {
      const charset = /;\s*charset="?([^\s";]+)/i.exec(request.headers['content-type'] ?? '')?.[1];
      done(null, { format, charset, bytes } satisfies Upload);
    });
  }

  let bytesInFlight = 0;
  scope.addHook('preParsing', (request, reply, _payload, done) => {
    const bytes = Math.min(LIMITS.listBytes, Number(request.headers['content-length'] ?? LIMITS.listBytes));
    if (bytesInFlight + bytes > MOST_BYTES_IN_FLIGHT) return done(overloaded('uploads'));
    if (!reply.raw.closed) {
      bytesInFlight += bytes;
      reply.raw.once('close', () => (bytesInFlight -= bytes));
    }
    done();
  });
}

export async function readUpload(
  threads: ThreadPool,
  { body }: FastifyRequest,
  options: Omit<ListRequest, keyof Upload>,
): Promise<JobList> {
  if (body === undefined)
    throw new Refusal('malformed_request', 'The body is missing. Send the jobs as JSON, CSV or NDJSON.');
  const request = { ...(body as Upload), ...options };
  if (request.bytes.length < LARGE_BYTES) return READ_JOB_LIST.run(request);
  try {
    return await threads.run(READ_JOB_LIST, request);
  } catch (error) {
    if (codeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    throw new Refusal(
      'too_large',
      'The list has too many cells to read. Remove unused columns, or send it in parts.',
    );
  }
}
