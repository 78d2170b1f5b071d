// The schemas of the replies about sessions, jobs, results and plans. They give the functions in views/ their types,
// and their descriptions appear in the OpenAPI document. The tests check replies against them, but the running
// service does not.
import { type Static, Type } from 'typebox';
import { boolean, Component, Id, integer, Nullable, number, OneOf, string, Time } from './builders.js';
import { Objective, Policy } from './fields.js';

export const Optimum = Component(
  'Optimum',
  Type.Object(
    {
      status: OneOf(['optimal', 'bounded', 'pending'], {
        description:
          '`optimal`: `value` is proved to be the best. `bounded`: the search stopped without a proof, and the optimum lies between `value` and `bound`. `pending`: the search has not finished, and the other fields are null.',
      }),
      value: Nullable(number('The objective value of the best schedule found.')),
      bound: Nullable(number('A proved limit that no schedule beats.')),
      gap: Nullable(
        number('The difference of `value` and `bound`, over the larger. It is 0 only when optimal.'),
      ),
    },
    {
      description:
        'The best that any schedule can do when all jobs are known in advance. For a session it uses the actual sizes, as `achieved` does, and ignores pins and absences: it is what the same work could have reached with a free choice of machines.',
    },
  ),
);

export const Achieved = number(
  'The objective value that the policy reached: the largest load for min-max, and the smallest for max-min.',
);
export const Ratio = Nullable(
  number(
    'How many times worse `achieved` is than `optimum.value`, so 1 is perfect. Null while the optimum is pending, and for max-min if `achieved` alone is 0.',
  ),
);
export const Guarantee = Nullable(
  number(
    'The proved limit on `ratio`, whatever the sizes. Null if the policy needs the last job to be the largest, and it was not.',
  ),
);
export const PromiseKept = boolean(
  'Whether the stream ended with a last job at least as large as any other.',
);

const Adjusted = boolean(
  "Whether the schedule is no longer the policy's own: a job was pinned, got an actual size other than its posted one, or arrived while a machine was out. It then stays true, and there is no `guarantee`.",
);

export const Result = Component(
  'Result',
  Type.Object(
    {
      objective: Objective,
      policy: Policy,
      achieved: Achieved,
      optimum: Optimum,
      ratio: Ratio,
      guarantee: Type.With(Guarantee, {
        description:
          'The proved limit on `ratio`, whatever the sizes. Null if the session is `adjusted`, or if the policy needs the last job to be the largest and it was not.',
      }),
      promiseKept: boolean(
        'Whether the stream ended with a last job at least as large as any other, by the posted sizes.',
      ),
      adjusted: Adjusted,
      policies: Type.Array(Type.Object({ policy: Policy, achieved: Achieved, ratio: Ratio }), {
        description:
          'What each policy would have achieved on the same stream. An `adjusted` session has only its own.',
      }),
      searching: boolean('Whether a search for the optimum is queued or running.'),
    },
    { description: 'What a closed session achieved, beside the optimum.' },
  ),
);
export type Result = Static<typeof Result>;

const machineFields = {
  name: string("The machine's name."),
  speed: number('A job takes its size divided by this.'),
  load: number('The time that the machine needs for all its jobs: their total size divided by its speed.'),
};

export const Session = Component(
  'Session',
  Type.Object(
    {
      id: Id("The session's id, for the paths of all other requests."),
      name: Nullable(string('The name that the session was given.')),
      status: OneOf(['open', 'closed'], {
        description: 'An open session takes jobs, and a closed one has a result.',
      }),
      objective: Objective,
      policy: Policy,
      strict: boolean('Whether a last job is refused unless it is the largest.'),
      speedRatio: number('s: the fastest speed divided by the slowest.'),
      alpha: Nullable(
        number("The α in use: the one that was given, or else the paper's. Null if the policy uses none."),
      ),
      share: Nullable(
        number(
          'For `guarded` and `reserve`: the largest share of the work that the fastest machine may hold before the last job. Null if there is no such cap.',
        ),
      ),
      guarantee: Nullable(
        number(
          'The proved limit on how many times worse than the optimum the session ends, if the last job is the largest. Null once the session is `adjusted`.',
        ),
      ),
      adjusted: Adjusted,
      version: integer(
        'Grows with every change to the session, its jobs or its result. Pass it as `after` to wait for the next change.',
      ),
      jobCount: integer('How many jobs have been placed.'),
      machines: Type.Array(
        Type.Object({
          ...machineFields,
          jobCount: integer('How many jobs the machine has.'),
          available: boolean('Whether the policy may choose the machine.'),
        }),
        {
          description: 'The machines, in the order in which they were given.',
        },
      ),
      createdAt: Time('When the session was created.'),
      closedAt: Nullable(Time('When the session closed. Null while it is open.')),
      result: Nullable(Result, 'Null while the session is open.'),
      notes: Type.Array(Type.String(), {
        description: 'Warnings, such as that the policy will leave a machine idle. Usually there are none.',
      }),
    },
    { description: 'One stream of jobs on a set of machines.' },
  ),
);
export type Session = Static<typeof Session>;

const jobFields = {
  seq: integer("The job's place in the session, from 1."),
  name: Nullable(string('The name that the job was given.')),
  size: number('The amount of work that was posted, which is also its time on a machine of speed 1.'),
  actualSize: Nullable(
    number(
      "The size that was reported afterwards, which replaces `size` in the machine's load and in the result. The job's own `start`, `finish` and `loads` never change. Null until one is reported.",
    ),
  ),
  last: boolean('Whether this job was marked last, and so closed the session.'),
  machine: string('The name of the machine to run it on.'),
  pinned: boolean('Whether the request named the machine, so that the policy was not asked.'),
  start: number(
    "When the job starts, if its machine runs its jobs one after another from time 0. This is the machine's load before the job, and not a time of day.",
  ),
  finish: number(
    "When the job ends: `start` plus its size divided by the machine's speed. This is the machine's new load.",
  ),
  loads: Nullable(
    Type.Array(Type.Number(), {
      description:
        "The loads of both machines after this job, in the order of the session's `machines`. With `speedRatio` that is slow, then fast. Null on three or more machines.",
    }),
  ),
};

const listedJobFields = {
  ...jobFields,
  optimalMachine: Nullable(
    string("The job's machine in the best schedule found. Null until the session has one."),
  ),
};

export const Job = Component(
  'Job',
  Type.Object(jobFields, { description: 'A job and where it was placed.' }),
);
export type Job = Static<typeof Job>;

export const PostedJob = Component(
  'PostedJob',
  Type.Object(
    {
      ...jobFields,
      result: Nullable(Result, "The session's result if this was the last job, and otherwise null."),
    },
    { description: 'A job that has just been placed.' },
  ),
);

export const ListedJob = Component(
  'ListedJob',
  Type.Object(listedJobFields, {
    description: 'A job, where it was placed, and where the best schedule has it.',
  }),
);

export const ExplainedJob = Component(
  'ExplainedJob',
  Type.Object(
    {
      ...listedJobFields,
      reason: Nullable(
        string(
          'The rule that placed the job, with its numbers filled in. On three or more machines it is null, unless you ask for it with `explain`.',
        ),
      ),
    },
    { description: 'A job, and why it went to its machine.' },
  ),
);
export type ExplainedJob = Static<typeof ExplainedJob>;

export const NextCursor = Nullable(
  string('Pass this as `cursor` to get the next page. Null on the final page.'),
);

export const IgnoredColumns = Type.Optional(
  Type.Array(Type.String(), { description: 'For CSV: the columns that were not read.' }),
);

export const Notes = Type.Array(Type.String(), {
  description: 'Whatever was guessed, estimated or skipped in the list. A clean list has none.',
});

export const NamedSize = Type.Object({
  name: Nullable(string("The job's name. Null if it has none.")),
  size: number("The job's size, as it was read or estimated."),
});

export const Plan = Component(
  'Plan',
  Type.Object(
    {
      optimum: Optimum,
      machines: Type.Array(
        Type.Object({
          ...machineFields,
          jobs: Type.Array(NamedSize, { description: "The machine's jobs, largest first." }),
        }),
        { description: 'Every machine with its part of the list, or only the one that `machine` names.' },
      ),
      notes: Notes,
      ignoredColumns: IgnoredColumns,
    },
    { description: 'A split of a whole list among the machines.' },
  ),
);
