// The schemas of what clients send to create a queue and to take jobs from it.
import { Type } from 'typebox';
import { LIMITS } from '../../limits.js';
import { EVIDENCE } from '../../queue/records.js';
import { boolean, Nullable, OneOf, Strict, string } from './builders.js';
import { ExampleId, Name, Speed, splitSetupFields } from './fields.js';

export const QUEUE_DEFAULTS = { backups: false, leaseSeconds: 60, startupSeconds: 0, retries: 0 };

/**
 * The longest duration that a client may send. It is far beyond any real job, but small enough that no sum overflows.
 */
const MAX_SECONDS = 1e9;

const Label = Type.String({ ...Name, minLength: 1 });

/**
 * The settings can be given in the query or in the body. They declare no `default`, because Swagger UI would then send
 * the default in the query as well as the user's value in the body.
 */
export const queueSettingFields = {
  suite: Type.Optional(
    Type.With(Label, {
      description:
        'A name for a list that is run again and again. The queue uses the timings that are remembered under it, and updates them.',
    }),
  ),
  build: Type.Optional(
    Type.With(Label, {
      description:
        'A name for one run of the `suite`. Every request with the same suite and build gets the same queue, and a rerun starts a new round in it.',
    }),
  ),
  backups: Type.Optional(
    Type.Boolean({
      description:
        'Whether an idle machine may repeat a running job that it should finish sooner. The default is false.',
    }),
  ),
  leaseSeconds: Type.Optional(
    Type.Number({
      minimum: 1,
      maximum: 3600,
      description: `How long a worker may make no request before its lease expires and its jobs go to other machines. The default is ${QUEUE_DEFAULTS.leaseSeconds}.`,
    }),
  ),
  startupSeconds: Type.Optional(
    Type.Number({
      minimum: 0,
      maximum: MAX_SECONDS,
      description:
        'A first guess at the seconds that a lease takes in addition to its jobs, on a machine of speed 1. The default is 0.',
    }),
  ),
  retries: Type.Optional(
    Type.Integer({
      minimum: 0,
      maximum: LIMITS.retries,
      description:
        'How many more times a failed job is tried, on another machine if one is present. The default is 0.',
    }),
  ),
  maxFailures: Type.Optional(
    Type.Integer({
      minimum: 1,
      maximum: LIMITS.listJobs,
      description:
        'How many failed jobs end a round at once. A rerun then takes the failed jobs and those that never ran. By default every job is run.',
    }),
  ),
};

const { objective: _, ...machineFields } = splitSetupFields;
export const newQueueFields = { ...machineFields, ...queueSettingFields };

export const QueuePath = Type.Object({ id: ExampleId('queue') });
export const WorkerPath = Type.Object({ ...QueuePath.properties, worker: ExampleId('worker') });
export const SuitePath = Type.Object({
  suite: Type.With(Label, { description: "The suite's name.", examples: ['demo'] }),
});

export const roundField = {
  round: Type.Optional(
    Type.Integer({ minimum: 1, description: 'Which round to read. The default is the latest.' }),
  ),
};

export const JoinBody = Strict(
  {
    machine: Type.With(Label, {
      description: 'The machine to work as. A name that the queue does not have adds a machine.',
    }),
    speed: Type.Optional(
      Type.With(Speed, {
        description: 'The speed of a machine that is added. The default is the median of the others.',
      }),
    ),
    maxJobs: Type.Optional(
      Type.Integer({
        minimum: 1,
        maximum: LIMITS.listJobs,
        default: 1,
        description: 'The most jobs in one lease.',
      }),
    ),
    crossCheck: Type.Optional(
      boolean(
        "Whether to try this worker's failures on another machine while it passes nothing. If they pass there, they do not count, and the worker gets 409 `worker_broken`. The default is false.",
      ),
    ),
    resume: Type.Optional(
      boolean(
        'Whether to pick the build up where it stands: to retry the failed jobs of a red or cancelled round, and to take a green verdict that this machine never received. The default is false.',
      ),
    ),
    rerunAll: Type.Optional(
      boolean(
        'Whether a rerun that this worker starts, or a cancelled round that it resumes, includes the jobs that have passed. The default is false.',
      ),
    ),
    command: Type.Optional(
      Type.With(Label, {
        description:
          'Identifies how this worker runs the jobs, for example by a hash. If workers give different values, the verdict has `commandsDiffer`.',
      }),
    ),
  },
  { examples: [{ machine: '1' }] },
);

const LeaseNumber = Type.Integer({
  minimum: 1,
  maximum: 2 ** 31 - 1,
  description: "The lease's number, as `next` gave it.",
});
const Seconds = Type.Number({ minimum: 0, maximum: MAX_SECONDS });

export const Heartbeat = Strict({ lease: LeaseNumber }, { examples: [{ lease: 1 }] });

export const LeaseResults = Strict(
  {
    lease: Type.Optional(LeaseNumber),
    results: Type.Optional(
      Type.Array(
        Strict({
          name: string("The job's name."),
          passed: boolean('Whether the job succeeded.'),
          seconds: Type.Optional(
            Nullable(
              Type.With(Seconds, {
                description:
                  "The job's own time. The lease's length is shared out among its jobs in proportion to these.",
              }),
            ),
          ),
          message: Type.Optional(
            Nullable(
              Type.String({
                maxLength: LIMITS.messageLength,
                description: 'Why the job failed. It is ignored if the job passed.',
              }),
            ),
          ),
          evidence: Type.Optional(
            OneOf(EVIDENCE, {
              description:
                "`report` means that a test report lists the job's tests, and if the job failed, that some passed. A pass with `no_report` fails at the end if any other has `report` or `no_tests`. Passes with `no_tests` fail if every job has it.",
            }),
          ),
        }),
        {
          description: 'A result for each job of the lease. A job that is left out goes back into the queue.',
        },
      ),
    ),
    seconds: Type.Optional(
      Type.With(Seconds, {
        description:
          "The lease's length by the worker's clock, which leaves out time spent on repeating requests.",
      }),
    ),
    reported: Type.Optional(
      Type.With(LeaseNumber, {
        description:
          'The latest lease whose results the service has acknowledged. If the database has lost them since, the error has `noRecord`.',
      }),
    ),
    lost: Type.Optional(
      boolean(
        'Whether something killed the jobs that have no result. The lease then counts as lost, and they go to another machine if one is present.',
      ),
    ),
  },
  {
    'x-examples': {
      first: { summary: 'Ask for work', value: {} },
      e2e: { summary: 'Lease 1 passed', value: { lease: 1, results: [{ name: 'e2e', passed: true }] } },
      unit: { summary: 'Lease 2 passed', value: { lease: 2, results: [{ name: 'unit', passed: true }] } },
    },
  },
);
