// The routes for the jobs of a session. A session is a stream of jobs on a fixed set of machines. Each job is
// assigned to a machine as it arrives, by the session's policy, and the job marked `last` closes the session.
//
// A posted job takes this path:
//
// 1. The POST handler below reads the job, and calls `Jobs.post` (services/sessions/jobs.ts).
// 2. services/sessions/session-writer.ts collects the jobs that arrive together, so that they share one commit.
// 3. services/sessions/session-editor.ts asks the session's policy for a machine. On two machines the default policy is
//    the algorithm A_α, in scheduling/policies/alpha.ts.
// 4. db/queries/store-changes.ts commits the job to Postgres. Only then does the handler reply, using views/jobs.ts.
//
// A whole list of jobs is posted through batches.ts, and corrections.ts takes the sizes that jobs really had.
import { Type } from 'typebox';
import { formatDecimal } from '../../scheduling/decimal.js';
import { readQuantity, SIZE } from '../../scheduling/quantities.js';
import { sessionRef } from '../guards/path-ids.js';
import { idempotencyOf, markCreated } from '../idempotency.js';
import { sendExport, sendPage, wantsCsv } from '../paging.js';
import { boolean, OneOf, Strict } from '../schemas/builders.js';
import {
  Cursor,
  DEFAULT_PAGE_SIZE,
  IdempotencyHeader,
  JobPath,
  MachineName,
  Name,
  PageSize,
  Search,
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

/** The request bodies that Swagger UI offers. docs/introduction.ts walks the reader through them in order. */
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
      const { size, name = null, last = false, machine } = request.body;
      // The size becomes an exact decimal, so that no rounding can affect the choice of machine.
      const job = { size: readQuantity(size, SIZE, 'size'), name, last, pin: machine ?? undefined };
      // A retry with the same Idempotency-Key and these same values gets the first answer again. Their hash is
      // stored and must match across releases, so a job with no pin adds nothing for it.
      const idempotency = idempotencyOf(request.headers, () => [
        'job',
        formatDecimal(job.size),
        name,
        last,
        ...(machine ? [machine] : []),
      ]);

      // The reply to the last job waits for the optimum, and that wait should end if the client disconnects. Other
      // jobs do not wait, and arrive too often to create a signal for each.
      const waitSeconds = waitOf(request.query);
      const signal = last ? whileConnected(reply) : undefined;
      const posted = await jobs.post(ref, { jobs: [job], idempotency }, waitSeconds, signal);

      markCreated(reply, posted.replayed);
      const placedJob = jobView(posted.session.machines, posted.jobs[0]!);
      const result = posted.closed ? resultView(posted.closed) : null;
      return Object.assign(placedJob, { result });
    },
  });

  // `seq` is the job's position in the session. It matches only digits, so /jobs/batch is not taken for a job.
  app.get('/sessions/:id/jobs/:seq(^\\d+)', {
    schema: {
      operationId: 'getJob',
      summary: 'Read one job, and the rule that placed it',
      tags,
      params: JobPath,
      querystring: Type.Object({
        explain: Type.Optional(
          boolean(
            'Give a `reason` on three or more machines too. To find it, the service may have to read all earlier jobs.',
          ),
        ),
      }),
      response: {
        200: described(ExplainedJob, 'The job'),
        ...problems(...WITH_SESSION, 'job_not_found'),
      },
    },
    async handler(request) {
      const session = await sessions.get(sessionRef(request));
      const job = await jobs.get(session, request.params.seq);
      const view = explainedJobView(session, job);
      if (request.query.explain) view.reason ??= await jobs.explainAmongMany(session, job);
      return view;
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
        name: Type.Optional(Type.With(Name, { description: 'Only the jobs with exactly this name.' })),
        search: Search('job with this `seq`, and the jobs whose name'),
        after: Type.Optional(
          Type.Integer({
            minimum: 0,
            description: 'Only the jobs after the one with this `seq`. Use it to follow an open session.',
          }),
        ),
        order: Type.Optional(
          OneOf(['oldest', 'newest'], { default: 'oldest', description: 'Which jobs come first.' }),
        ),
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
      const { after = 0, cursor, limit = DEFAULT_PAGE_SIZE, name, search, order } = request.query;
      const machine =
        request.query.machine === undefined ? undefined : machines.indexOf(request.query.machine);
      const range = { after, machine, name, search, newestFirst: order === 'newest' };
      if (wantsCsv(reply)) {
        const allJobs = jobs.list(session, { ...range, count: session.tally.jobCount });
        return sendExport(reply, session.id, jobsCsv(session, allJobs));
      }

      // The cursor is the `seq` of the final job on the previous page. One extra job shows whether a page follows.
      const rest = range.newestFirst
        ? { before: Number(cursor ?? Infinity) }
        : { after: Math.max(after, Number(cursor ?? 0)) };
      return sendPage(reply, {
        field: 'jobs',
        limit,
        parts: jobs.list(session, { ...range, ...rest, count: limit + 1 }),
        view: (job) => listedJobView(machines, job),
        cursorAfter: ({ seq }) => String(seq),
      });
    },
  });

  done();
};
