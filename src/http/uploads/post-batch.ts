// Stores an uploaded job list in a session, and recognizes a retry of a batch that an earlier release stored.
//
// A batch's idempotency key is stored with a fingerprint of its jobs as they were parsed. Earlier releases parsed
// some files differently. After an upgrade, a retry of the very same bytes could therefore be refused, as an invalid
// file or as a reused key, and the client would believe that its stored batch had failed.
//
// So when a batch with a key is refused for such a reason, the file is parsed again as each earlier release parsed
// it. If one of those fingerprints matches the stored one, the client gets its first answer again.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Idempotency } from '../../fingerprint.js';
import { type Hints, type Release, RELEASES } from '../../lists/format.js';
import type { SingleList } from '../../lists/job-list.js';
import { Refusal, type RefusalCode } from '../../refusal.js';
import { parseDecimal } from '../../scheduling/decimal.js';
import type { NewJob } from '../../scheduling/job.js';
import { entriesOf } from '../../scheduling/size-list.js';
import type { Services } from '../../services/services.js';
import type { Posted } from '../../services/sessions/jobs.js';
import { sessionRef } from '../guards/path-ids.js';
import { idempotencyOf } from '../idempotency.js';
import { waitOf } from '../schemas/fields.js';
import type { UploadedList } from './upload-task.js';
import { readUpload } from './uploads.js';

interface BatchRequest {
  owner: string;
  params: { id: string };
  query: Hints & { last?: boolean; wait?: number };
  headers: { 'idempotency-key'?: string };
  body: unknown;
}

interface Batch {
  list: UploadedList;
  /** Whether the final job of the list is the session's last job. */
  last: boolean;
  idempotency: Idempotency | null;
}

/** The refusals that might not occur if the same bytes were parsed as an earlier release parsed them. */
const PARSER_DEPENDENT_CODES: RefusalCode[] = [
  'malformed_request',
  'invalid_row',
  'invalid_field',
  'ambiguous_number',
  'idempotency_key_reused',
];

/** How many jobs are converted before the event loop gets a turn. Raising it delays other requests for longer. */
const JOBS_PER_TURN = 5000;

export async function postBatch(
  services: Services,
  request: BatchRequest,
  signal: AbortSignal,
): Promise<{ list: UploadedList; posted: Posted }> {
  const { jobs } = services;
  const ref = sessionRef(request);
  const wait = waitOf(request.query);

  let refusal: Refusal;
  try {
    const { list, last, idempotency } = await readBatch(services, request);
    const submission = { jobs: await toNewJobs(list, last), idempotency };
    return { list, posted: await jobs.post(ref, submission, wait, signal) };
  } catch (error) {
    if (!('idempotency-key' in request.headers) || !dependsOnParser(error)) throw error;
    refusal = error;
  }

  for (const release of RELEASES) {
    const oldBatch = await readBatch(services, request, release).catch(ignoreParserDependent);
    if (!oldBatch) continue;
    try {
      const posted = await jobs.replay(ref, oldBatch.idempotency!, wait, signal);
      if (posted) return { list: oldBatch.list, posted };
    } catch (error) {
      if (!dependsOnParser(error)) throw error;
      // The key was used for other jobs. The client needs to know that more than it needs an error in this file.
      refusal = error;
    }
  }
  throw refusal;
}

function dependsOnParser(error: unknown): error is Refusal {
  return error instanceof Refusal && PARSER_DEPENDENT_CODES.includes(error.code);
}

/** Any other error, such as an overload, must reach the client, or it would take a stored batch for a refused one. */
function ignoreParserDependent(error: unknown): null {
  if (dependsOnParser(error)) return null;
  throw error;
}

async function readBatch({ threads }: Services, request: BatchRequest, asRelease?: Release): Promise<Batch> {
  const { column, nameColumn, decimal, by, repeats } = request.query;
  const list = await readUpload(threads, request, {
    purpose: 'batch',
    column,
    nameColumn,
    decimal,
    by,
    repeats,
    asRelease,
  });
  const last = list.endsWithLast || request.query.last === true;
  return { list, last, idempotency: idempotencyOf(request.headers, () => ['batch', list.fingerprint, last]) };
}

async function toNewJobs({ sizes, names, pins }: SingleList, endsWithLast: boolean): Promise<NewJob[]> {
  const jobs: NewJob[] = [];
  for (const size of entriesOf(sizes)) {
    const i = jobs.length;
    jobs.push({
      size: parseDecimal(size),
      name: names[i] ?? null,
      last: endsWithLast && i === names.length - 1,
      pin: pins.get(i),
    });
    if (jobs.length % JOBS_PER_TURN === 0) await nextTurn();
  }
  return jobs;
}
