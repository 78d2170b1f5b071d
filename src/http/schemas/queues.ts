// The schemas of the replies about queues and suites. queue-requests.ts has those of the requests.
import { type Static, Type } from 'typebox';
import { MACHINE_STATES } from '../../queue/queue-state.js';
import { JOB_STATES } from '../../queue/records.js';
import { boolean, Component, Id, integer, Nullable, number, OneOf, string, Time } from './builders.js';
import { Optimum } from './replies.js';

export const QueueStatus = OneOf(['running', 'finished'], {
  description:
    'A queue is finished when every job of its latest round has a result, or `maxFailures` jobs have failed.',
});
export const JobState = OneOf(JOB_STATES, {
  description: "The job's state in the latest round that held it.",
});

const JobName = string("The job's name.");

const machineFields = {
  name: string("The machine's name."),
  speed: number('The speed that was declared.'),
  measuredSpeed: Nullable(
    number('An estimate of its real speed, on the scale of the others. Null until it has reported a result.'),
  ),
};

export const queueFields = {
  id: Id("The queue's id, for the paths of all other requests."),
  suite: Nullable(string('The name under which its timings are remembered. Null if they are not.')),
  build: Nullable(string('The name of this run of the suite. Null if it has none.')),
  round: integer('The latest round, from 1. A rerun starts the next one.'),
  state: QueueStatus,
  passed: Nullable(boolean('Whether every job of the list has passed. Null until the queue is finished.')),
  jobCount: integer('How many jobs the list has.'),
  counts: Type.Object(
    {
      waiting: integer('The jobs that no machine has.'),
      running: integer('The jobs that a machine has leased.'),
      passed: integer('The jobs that succeeded.'),
      failed: integer('The jobs that failed.'),
    },
    { description: 'How many jobs of the whole list are in each state.' },
  ),
  machines: Type.Array(
    Type.Object({
      ...machineFields,
      state: OneOf(MACHINE_STATES, {
        description:
          'What the machine is doing. `expected` means that it has not joined this round, and `gone` that it has been silent for `leaseSeconds`. A broken machine has `left`.',
      }),
    }),
    { description: 'The machines that were declared, and any that joined besides.' },
  ),
  backups: boolean('Whether a running job may also go to a second machine that should finish it sooner.'),
  leaseSeconds: number('How long a machine may be silent before its lease expires.'),
  retries: integer('How many more times a failed job is tried.'),
  maxFailures: Nullable(integer('How many failed jobs end a round. Null if every job is run.')),
  createdAt: Time('When the queue was created.'),
  finishedAt: Nullable(Time('When its latest round finished. Null while that runs.')),
};

export const Queue = Component(
  'Queue',
  Type.Object(queueFields, { description: 'A list of jobs that is handed out as machines come free.' }),
);
export type Queue = Static<typeof Queue>;

export const QueueJob = Component(
  'QueueJob',
  Type.Object(
    {
      name: JobName,
      state: JobState,
      machine: Nullable(string('The machine that runs it, or that gave its result. Null while it waits.')),
      start: Nullable(
        number(
          "When it started, in seconds from its round's first lease. In a lease of several jobs, an estimate.",
        ),
      ),
      finish: Nullable(number('When it ended, counted as `start` is. Null until it has a result.')),
      size: Nullable(
        number('The first estimate of its size, from the suite or the request. Null if there was none.'),
      ),
      round: integer('The latest round that held it.'),
      lease: Nullable(integer('The lease that has it, or that gave its result. Null while it waits.')),
      losses: integer('How many of its leases were lost with their worker. The third loss fails the job.'),
      message: Nullable(
        string('Why it last failed. Null if it has not failed, or its worker gave no reason.'),
      ),
      attempts: integer('How many results it has had, in all rounds.'),
      flaky: boolean(
        'Whether it failed and later passed in this queue. A failure on a broken machine does not count.',
      ),
    },
    { description: 'A job of a queue.' },
  ),
);
export type QueueJob = Static<typeof QueueJob>;

const MachineName = string("The machine's name.");

const VerdictDetails = Type.Object(
  {
    messages: Type.Array(
      Type.Object({
        job: JobName,
        lease: integer('The lease in which it failed.'),
        message: string('Why it failed.'),
      }),
      {
        description:
          'The messages of the failed jobs. Jobs of one lease that have the same message are listed once.',
      },
    ),
    notRunCount: integer('How many jobs have no result, because `maxFailures` ended the round.'),
    flakyCount: integer('How many jobs failed and later passed.'),
    flakyJobs: Type.Array(Type.Object({ job: JobName, message: Nullable(string('Why it last failed.')) }), {
      description: 'Those jobs.',
    }),
    brokenMachines: Type.Array(MachineName, { description: 'The machines whose failures did not count.' }),
    handovers: Type.Array(
      Type.Object({
        machine: MachineName,
        lease: integer("The lease's number."),
        cause: OneOf(['lost', 'left', 'killed'], {
          description:
            '`lost` if its worker expired or was replaced, `left` if it left, and `killed` if it reported the lease as lost.',
        }),
        jobCount: integer('How many of its jobs were run again.'),
        takenBy: Type.Array(MachineName, { description: 'The machines that ran them.' }),
      }),
      { description: 'The leases that their machines did not finish.' },
    ),
  },
  {
    description:
      'More about the round, in lists of at most 100 entries. It is present if the queue has `retries` or `maxFailures`, or a worker has sent `crossCheck`, `resume`, `command`, `message`, `evidence` or `lost`.',
  },
);

const verdictFields = {
  passed: boolean('Whether every job of the list has passed.'),
  failedCount: integer('How many jobs failed.'),
  failures: Type.Array(
    Type.Object({
      machine: string('The machine that held the lease.'),
      lease: integer("The lease's number."),
      lost: boolean('True if the jobs gave no result, and failed because this was their third lost lease.'),
      jobCount: integer('How many jobs of the lease failed.'),
      jobs: Type.Array(Type.String(), {
        description: 'Their names. The list is cut short if many jobs failed.',
      }),
    }),
    { description: 'The failed jobs, grouped by lease. At most 256 leases are listed.' },
  ),
  details: Type.Optional(VerdictDetails),
};

export const Next = Component(
  'Next',
  Type.Union(
    [
      Type.Object({
        state: OneOf(['work'], {
          description: 'Run these jobs, and send their results with the next request.',
        }),
        lease: integer("The number of this lease, which is the worker's claim on the jobs."),
        jobs: Type.Array(Type.Object({ name: JobName }), { description: 'The jobs to run.' }),
      }),
      Type.Object({ state: OneOf(['wait'], { description: 'There is nothing to run yet. Ask again.' }) }),
      Type.Object({
        state: OneOf(['finished'], { description: 'The round is over.' }),
        ...verdictFields,
        commandsDiffer: Type.Optional(
          boolean('Present, and true, if workers joined with different values of `command`.'),
        ),
      }),
    ],
    { description: 'What a worker should do next.' },
  ),
);

export const QueueResult = Component(
  'QueueResult',
  Type.Object(
    {
      round: integer('The round that this result is of.'),
      ...verdictFields,
      achieved: number("The seconds from the round's first lease to its last result."),
      optimum: Optimum,
      ratio: Nullable(
        number('`achieved` divided by the optimum. Null while that is pending, or if it is 0.'),
      ),
      fixedPlan: Nullable(
        number(
          'An estimate of the seconds that a split by the first estimates and the declared speeds would have taken.',
        ),
      ),
      searching: boolean(
        'Whether the optimum is pending. The fields that are measured are then null or empty.',
      ),
      leaseCount: Nullable(integer('How many leases the round had.')),
      leaseCost: Nullable(
        number(
          'An estimate of the seconds that a lease costs at speed 1, besides its jobs. It is 0 if the round could not tell that cost from the jobs, whose sizes then include it.',
        ),
      ),
      longestJob: Nullable(
        Type.Object({ name: JobName, seconds: number('Its estimated time on the fastest machine.') }),
        'The job that takes longest. No number of machines can finish sooner than it does.',
      ),
      machines: Type.Array(
        Type.Object({
          ...machineFields,
          jobCount: integer('How many results it gave.'),
          busy: number('The seconds for which it held a lease.'),
        }),
        { description: 'The machines that joined before the round finished.' },
      ),
    },
    { description: 'How a finished round went, beside the optimum.' },
  ),
);
export type QueueResult = Static<typeof QueueResult>;

export const Suite = Component(
  'Suite',
  Type.Object(
    {
      name: string("The suite's name."),
      jobCount: integer('How many jobs have a timing.'),
      rounds: integer('How many finished rounds it has learnt from.'),
      updatedAt: Time('When it last learnt from a round.'),
    },
    { description: 'The remembered timings of a list that is run again and again.' },
  ),
);
