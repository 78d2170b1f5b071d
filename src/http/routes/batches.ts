// The route that posts a whole list of jobs to a session in one request. uploads/post-batch.ts does the work.
import { Type } from 'typebox';
import { markCreated } from '../idempotency.js';
import { lazyList, streamJson } from '../json-stream.js';
import { Nullable, Strict } from '../schemas/builders.js';
import { IdempotencyHeader, SessionPath, waitField } from '../schemas/fields.js';
import { BatchBody, hintFields } from '../schemas/job-lists.js';
import { IgnoredColumns, Job, Notes, Result } from '../schemas/replies.js';
import { described, problems, replayedHeader, WITH_LIST, WITH_NEW_JOBS } from '../schemas/responses.js';
import { whileConnected } from '../sending.js';
import { postBatch } from '../uploads/post-batch.js';
import { LIST_ROUTE } from '../uploads/uploads.js';
import { jobView } from '../views/jobs.js';
import { resultView } from '../views/results.js';
import type { Routes } from './routes.js';

const Batch = Type.Object({
  jobs: Type.Array(Job, { description: 'The jobs as they were placed, in the order of the list.' }),
  result: Nullable(Result, "The session's result if the list ended with the last job, and otherwise null."),
  notes: Notes,
  ignoredColumns: IgnoredColumns,
});

export const batchRoutes: Routes = (app, { services }, done) => {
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
        ...problems(...WITH_NEW_JOBS, ...WITH_LIST),
      },
    },
    async handler(request, reply) {
      const { list, posted } = await postBatch(services, request, whileConnected(reply));
      markCreated(reply, posted.replayed);
      return streamJson(reply, {
        jobs: lazyList(posted.jobs.length, (i) => jobView(posted.session.machines, posted.jobs[i]!)),
        result: posted.closed && resultView(posted.closed),
        notes: list.notes,
        ignoredColumns: list.ignoredColumns,
      });
    },
  });

  done();
};
