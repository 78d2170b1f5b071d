import { Type } from 'typebox';
import { formatDecimal } from '../../scheduling/decimal.js';
import { readQuantity, SIZE } from '../../scheduling/quantities.js';
import { sessionRef } from '../guards/path-ids.js';
import { idempotencyOf, markCreated } from '../idempotency.js';
import { sendExport, sendPage, wantsCsv } from '../paging.js';
import { Strict } from '../schemas/builders.js';
import {
  Cursor,
  DEFAULT_PAGE_SIZE,
  IdempotencyHeader,
  JobPath,
  MachineName,
  PageSize,
  SessionPath,
  waitField,
  waitOf,
} from '../schemas/fields.js';
import { NewJob } from '../schemas/job-lists.js';
import { ExplainedJob, ListedJob, PostedJob } from '../schemas/replies.js';
import {
  described,
  pageOrCsv,
  problems,
  replayedHeader,
  WITH_NEW_JOBS,
  WITH_SESSION,
} from '../schemas/responses.js';
import { whileConnected } from '../sending.js';
import { explainedJobView, jobsCsv, jobView, listedJobView } from '../views/jobs.js';
import { resultView } from '../views/results.js';
import type { Routes } from './routes.js';

const EXAMPLES = {
  first: { summary: 'Job 1', value: { size: 2 } },
  second: { summary: 'Job 2', value: { size: 1 } },
  third: { summary: 'Job 3', value: { size: 3 } },
  last: { summary: 'The last job', value: { size: 10, last: true } },
};

export const jobRoutes: Routes = (app, { services: { sessions, jobs } }, done) => {
  const tags = ['Jobs'];

  app.post('/sessions/:id/jobs', {
    schema: {
      operationId: 'postJob',
      summary: 'Assign one job',
      description:
        "The session's policy picks a machine at once, knowing nothing of later jobs. The reply is sent when that is committed to Postgres. The job marked `last` closes the session, and its reply holds the result.",
      tags,
      params: SessionPath,
      querystring: Strict(waitField),
      headers: IdempotencyHeader,
      body: Type.With(NewJob, { 'x-examples': EXAMPLES }),
      response: {
        201: described(PostedJob, 'The assignment', replayedHeader),
        ...problems(...WITH_NEW_JOBS),
      },
    },
    async handler(request, reply) {
      const ref = sessionRef(request);
      const { size, name = null, last = false } = request.body;
      const job = { size: readQuantity(size, SIZE, 'size'), name, last };
      const idempotency = idempotencyOf(request.headers, () => [
        'job',
        formatDecimal(job.size),
        job.name,
        job.last,
      ]);
      // Only the last job waits, and the others come too fast to make a signal for each.
      const signal = last ? whileConnected(reply) : undefined;
      const posted = await jobs.post(ref, { jobs: [job], idempotency }, waitOf(request.query), signal);
      markCreated(reply, posted.replayed);
      const result = posted.closed && resultView(posted.closed);
      return Object.assign(jobView(posted.session.machines, posted.jobs[0]!), { result });
    },
  });

  app.get('/sessions/:id/jobs/:seq(^\\d+)', {
    schema: {
      operationId: 'getJob',
      summary: 'Read one job, and the rule that placed it',
      tags,
      params: JobPath,
      response: {
        200: described(ExplainedJob, 'The job'),
        ...problems(...WITH_SESSION, 'job_not_found'),
      },
    },
    async handler(request) {
      const session = await sessions.get(sessionRef(request));
      return explainedJobView(session, await jobs.get(session, request.params.seq));
    },
  });

  app.get('/sessions/:id/jobs', {
    schema: {
      operationId: 'listJobs',
      summary: 'List the jobs in order, or export them as CSV',
      description:
        'With `Accept: text/csv` it streams all jobs, with exact sizes, whatever the `limit` and `cursor`.',
      tags,
      params: SessionPath,
      querystring: Strict({
        machine: Type.Optional(Type.With(MachineName, { description: "Only this machine's jobs." })),
        limit: Type.Optional(PageSize),
        cursor: Type.Optional(Cursor('^\\d{1,7}$')),
      }),
      response: {
        200: pageOrCsv(ListedJob),
        ...problems(...WITH_SESSION),
      },
    },
    async handler(request, reply) {
      const session = await sessions.get(sessionRef(request));
      const { machines } = session;
      const { cursor = 0, limit = DEFAULT_PAGE_SIZE, machine: name } = request.query;
      const machine = name === undefined ? undefined : machines.indexOf(name);
      if (wantsCsv(reply)) {
        const all = jobs.list(session, { after: 0, count: session.tally.jobCount, machine });
        return sendExport(reply, session.id, jobsCsv(machines, all));
      }

      return sendPage(reply, {
        field: 'jobs',
        limit,
        parts: jobs.list(session, { after: Number(cursor), count: limit + 1, machine }),
        view: (job) => listedJobView(machines, job),
        cursorAfter: ({ seq }) => String(seq),
      });
    },
  });

  done();
};
