// From an upload to stored jobs. A key stands for the jobs as they were read, and earlier releases read some
// files otherwise. So a keyed batch that is refused today is looked for under their readings too.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Idempotency } from '../../fingerprint.js';
import { type Hints, type Release, RELEASES } from '../../lists/format.js';
import type { JobList } from '../../lists/job-list.js';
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
  last: boolean;
  idempotency: Idempotency | null;
}

/** The refusals that another reading of the same bytes might escape. */
const PARSER_DEPENDENT_CODES: RefusalCode[] = [
  'malformed_request',
  'invalid_row',
  'invalid_field',
  'ambiguous_number',
  'idempotency_key_reused',
];

export async function postBatch(
  services: Services,
  request: BatchRequest,
  signal: AbortSignal,
): Promise<{ list: UploadedList; posted: Posted }> {
  const { jobs } = services;
  const [ref, wait] = [sessionRef(request), waitOf(request.query)];
  try {
    const { list, last, idempotency } = await readBatch(services, request);
    return {
      list,
      posted: await jobs.post(ref, { jobs: await toNewJobs(list, last), idempotency }, wait, signal),
    };
  } catch (error) {
    if (!('idempotency-key' in request.headers) || !dependsOnParser(error)) throw error;
    let refusal = error;
    for (const release of RELEASES) {
      const old = await readBatch(services, request, release).catch(ignoreParserDependent);
      if (!old) continue;
      // That the key stands for other jobs matters more than a fault in this file.
      const posted = await jobs
        .replay(ref, old.idempotency!, wait, signal)
        .catch((reused: unknown) => ignoreParserDependent((refusal = reused)));
      if (posted) return { list: old.list, posted };
    }
    throw refusal;
  }
}

const dependsOnParser = (error: unknown): boolean =>
  error instanceof Refusal && PARSER_DEPENDENT_CODES.includes(error.code);

/** Any other failure must show, or a client would take its stored batch for a refused one. */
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

async function toNewJobs({ sizes, names }: JobList, endsWithLast: boolean): Promise<NewJob[]> {
  const jobs: NewJob[] = [];
  for (const size of entriesOf(sizes)) {
    const i = jobs.length;
    jobs.push({
      size: parseDecimal(size),
      name: names[i] ?? null,
      last: endsWithLast && i === names.length - 1,
    });
    if (jobs.length % 5000 === 0) await nextTurn();
  }
  return jobs;
}
