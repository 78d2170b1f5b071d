import { setImmediate as nextTurn } from 'node:timers/promises';
import { Type } from 'typebox';
import { parseDecimal } from '../../scheduling/decimal.js';
import { entriesOf } from '../../scheduling/size-list.js';
import type { Idempotency, NewJob } from '../../scheduling/session.js';
import { Refusal, type RefusalCode } from '../../refusal.js';
import type { Posted } from '../../sessions/jobs.js';
import type { JobList } from '../../lists/job-list.js';
import { Nullable, Strict } from '../schemas/builders.js';
import { IdempotencyHeader, SessionPath, waitField, waitOf } from '../schemas/fields.js';
import { described, problems, replayedHeader, WITH_NEW_JOBS } from '../schemas/responses.js';
import { BatchBody, hintFields } from '../schemas/job-lists.js';
import { IgnoredColumns, Job, Notes, Result } from '../schemas/replies.js';
import { LazyList, sendLazyJson } from '../sending.js';
import type { UploadedList } from '../upload-task.js';
import { LIST_ROUTE, readUpload } from '../uploads.js';
import { jobView } from '../views/jobs.js';
import { resultView } from '../views/results.js';
import { idempotencyOf, markCreated } from '../idempotency.js';
import type { Routes } from './routes.js';
import { sessionRef } from '../session-ref.js';

const Batch = Type.Object({
  jobs: Type.Array(Job),
  result: Nullable(Result),
  notes: Notes,
  ignoredColumns: IgnoredColumns,
});

interface ReadBatch {
  list: UploadedList;
  last: boolean;
  idempotency: Idempotency | null;
}

interface Outcome {
  list: UploadedList;
  posted: Posted;
}

/** The refusals that another reading of the same bytes might escape. */
const READING_MATTERS: RefusalCode[] = [
  'invalid_row',
  'invalid_field',
  'ambiguous_number',
  'idempotency_key_reused',
];

export const batchRoutes: Routes = (app, { services: { jobs, threads } }, done) => {
  app.post('/sessions/:id/jobs/batch', {
    ...LIST_ROUTE,
    schema: {
      operationId: 'postBatch',
      summary: 'Assign a list of jobs, all or none',
      description:
        'Up to 100,000 jobs as JSON, CSV or a test report, assigned in order exactly as single posts would be.',
      tags: ['Jobs'],
      params: SessionPath,
      querystring: Strict({
        last: Type.Optional(Type.Boolean({ description: 'Marks the final row as the last job.' })),
        ...waitField,
        ...hintFields,
      }),
      headers: IdempotencyHeader,
      body: BatchBody,
      response: {
        201: described(Batch, 'The assignments', replayedHeader),
        ...problems(...WITH_NEW_JOBS, 'cross_site', 'invalid_row', 'ambiguous_number'),
      },
    },
    async handler(request, reply) {
      const ref = sessionRef(request);
      const { column, nameColumn, decimal, by } = request.query;
      const wait = waitOf(request.query);

      const read = async (literal: boolean): Promise<ReadBatch> => {
        const list = await readUpload(threads, request, {
          purpose: 'batch',
          column,
          nameColumn,
          decimal,
          by,
          literal,
        });
        const last = list.endsWithLast || request.query.last === true;
        return {
          list,
          last,
          idempotency: idempotencyOf(request.headers, () => ['batch', list.fingerprint, last]),
        };
      };
      const store = async (): Promise<Outcome> => {
        const { list, last, idempotency } = await read(false);
        return { list, posted: await jobs.post(ref, { jobs: await unpack(list, last), idempotency }, wait) };
      };
      // Version 1.0 read every row of a CSV as a job, and the keys that it stored stand for that reading.
      const replayAsFirstRead = async (error: unknown): Promise<Outcome> => {
        const mayBeOld = 'idempotency-key' in request.headers && nameColumn === undefined && by === undefined;
        if (!mayBeOld || !(error instanceof Refusal) || !READING_MATTERS.includes(error.code)) throw error;
        const { list, idempotency } = await read(true).catch(() => Promise.reject(error));
        const posted = await jobs.replay(ref, idempotency!, wait);
        if (!posted) throw error;
        return { list, posted };
      };

      const { list, posted } = await store().catch(replayAsFirstRead);
      markCreated(reply, posted.replayed);
      return sendLazyJson(reply, {
        jobs: new LazyList(posted.jobs.length, (i) => jobView(posted.session.machines, posted.jobs[i]!)),
        result: posted.closed && resultView(posted.closed),
        notes: list.notes,
        ignoredColumns: list.ignoredColumns,
      });
    },
  });

  done();
};

async function unpack({ sizes, names }: JobList, endsWithLast: boolean): Promise<NewJob[]> {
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
