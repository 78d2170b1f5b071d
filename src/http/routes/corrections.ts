// The routes that tell a session what really happened: the actual sizes of its jobs, and which machines are available.
// Each request sets a value and does not add to one, so repeating it is safe without an idempotency key.
import { Type } from 'typebox';
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import type { Decimal } from '../../scheduling/decimal.js';
import { readQuantity, SIZE } from '../../scheduling/quantities.js';
import { reportedBest } from '../../scheduling/session.js';
import { sessionRef } from '../guards/path-ids.js';
import { boolean, Strict } from '../schemas/builders.js';
import { JobPath, Quantity, Seq, SessionPath, waitField } from '../schemas/fields.js';
import { ExplainedJob, Session } from '../schemas/replies.js';
import { described, problems, WITH_BODY, WITH_SESSION } from '../schemas/responses.js';
import { whileConnected } from '../sending.js';
import { explainedJobView } from '../views/jobs.js';
import { sessionView } from '../views/sessions.js';
import type { Routes } from './routes.js';

const ActualSize = Quantity(
  'The amount of work that the job really was, which is its time multiplied by the speed of its machine. To cancel a job, give 0, or the work done before it stopped. It has the limits of a size.',
);

const ActualSizes = Strict(
  {
    jobs: Type.Array(Strict({ seq: Seq, actualSize: ActualSize }), {
      minItems: 1,
      description: 'The jobs and their actual sizes, in any order.',
    }),
  },
  { examples: [{ jobs: [{ seq: 1, actualSize: 0 }] }] },
);

const MachinePath = Type.Object({
  ...SessionPath.properties,
  name: Type.String({ description: "The machine's name.", examples: ['slow'] }),
});

export const correctionRoutes: Routes = (app, { services: { corrections, jobs } }, done) => {
  const tags = ['Corrections'];

  app.patch('/sessions/:id/jobs/:seq(^\\d+)', {
    schema: {
      operationId: 'reportSize',
      summary: "Report a job's actual size, or cancel it",
      description:
        "The load of the job's machine counts this size from now on. It may be reported after the session has closed, and the result is then computed again.",
      tags,
      params: JobPath,
      body: Strict({ actualSize: ActualSize }, { examples: [{ actualSize: 4 }] }),
      response: {
        200: described(ExplainedJob, 'The job'),
        ...problems(...WITH_SESSION, ...WITH_BODY, 'job_not_found'),
      },
    },
    async handler(request) {
      const ref = sessionRef(request);
      const { seq } = request.params;
      const sizes = new Map([[seq, readQuantity(request.body.actualSize, SIZE, 'actualSize')]]);
      const {
        session,
        jobs: [job],
      } = await corrections.reportSizes(ref, sizes);
      return explainedJobView(
        session,
        reportedBest(session) ? await jobs.get(session, seq) : { ...job!, optimalMachine: null },
      );
    },
  });

  app.patch('/sessions/:id/jobs', {
    schema: {
      operationId: 'reportSizes',
      summary: 'Report the actual sizes of many jobs, all or none',
      description: `The body may have ${LIMITS.bodyBytes / 2 ** 20} MiB, which is room for about 25,000 jobs.`,
      tags,
      params: SessionPath,
      querystring: Strict({
        wait: Type.With(waitField.wait, {
          default: 0,
          description: 'For a closed session: the most seconds to wait for the new optimum.',
        }),
      }),
      body: ActualSizes,
      response: {
        200: described(Session, 'The session'),
        ...problems(...WITH_SESSION, ...WITH_BODY, 'job_not_found'),
      },
    },
    async handler(request, reply) {
      const ref = sessionRef(request);
      const sizes = readActualSizes(request.body.jobs);
      const { session } = await corrections.reportSizes(
        ref,
        sizes,
        request.query.wait,
        whileConnected(reply),
      );
      return sessionView(session);
    },
  });

  app.patch('/sessions/:id/machines/:name', {
    schema: {
      operationId: 'setAvailable',
      summary: 'Take a machine out, or bring it back',
      description:
        'The policy chooses among the available machines, as if they were the only ones. A machine that is out keeps its jobs and its load, so cancel the jobs that it will not run, and post them again.',
      tags,
      params: MachinePath,
      body: Strict(
        { available: boolean('Whether the policy may choose the machine.') },
        { examples: [{ available: false }] },
      ),
      response: {
        200: described(Session, 'The session'),
        ...problems(...WITH_SESSION, ...WITH_BODY, 'machine_not_found', 'session_closed'),
      },
    },
    handler: async (request) =>
      sessionView(
        await corrections.setAvailable(sessionRef(request), request.params.name, request.body.available),
      ),
  });

  done();
};

function readActualSizes(jobs: { seq: number; actualSize: number | string }[]): Map<number, Decimal> {
  const sizes = new Map<number, Decimal>();
  for (const [i, { seq, actualSize }] of jobs.entries()) {
    const size = readQuantity(actualSize, SIZE, `jobs[${i}].actualSize`);
    if (sizes.has(seq) && sizes.get(seq) !== size)
      throw new Refusal('invalid_field', `Job ${seq} is listed twice, with different sizes. Give one.`);
    sizes.set(seq, size);
  }
  return sizes;
}
