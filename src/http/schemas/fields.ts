// The schemas of the request fields and parameters that several routes share. They validate requests, and their
// descriptions appear in the OpenAPI document. The keywords that start with `x-` word the errors
// (guards/validation.ts).
import { type TOptional, type TString, type TUnsafe, Type } from 'typebox';
import { LIMITS } from '../../limits.js';
import { POLICIES, POLICY_NAMES } from '../../scheduling/policies/index.js';
import { OBJECTIVES } from '../../scheduling/model.js';
import { OneOf, Strict } from './builders.js';

/** A size, a speed or a ratio. A client sends it as a string when a double cannot hold it exactly. */
export function Quantity(description: string): TUnsafe<number | string> {
  return Type.Unsafe({
    type: ['number', 'string'],
    description: `${description} A number, or a decimal string.`,
  });
}

/** The pattern excludes NUL, which Postgres cannot store, and unpaired surrogates, which UTF-8 cannot encode. */
export const Name = Type.String({
  maxLength: LIMITS.nameLength,
  pattern: '^[^\\u0000\\uD800-\\uDFFF]*$',
  'x-pattern-meaning': 'text without NUL characters or unpaired surrogates',
});

/** The `search` parameter of a list. `subject` completes "Only the … contains this text". */
export function Search(subject: string): TOptional<TString> {
  const description = `Only the ${subject} contains this text, in upper or lower case.`;
  return Type.Optional(Type.String({ ...Name, description }));
}

export const Objective = OneOf(OBJECTIVES, {
  description:
    "`min-max` makes the largest load as small as possible, so that all work ends soonest. `max-min` makes the smallest load as large as possible, so that every machine stays busy longest. A machine's load is the time that it needs for its jobs.",
});

export const Policy = OneOf(POLICY_NAMES, { description: 'The rule that places the jobs.' });

/** Each policy with its description, as a Markdown list. */
export const POLICY_LIST = POLICY_NAMES.map((name) => `- \`${name}\`: ${POLICIES[name].description}`).join(
  '\n',
);

export const MaxRatio = Quantity(
  "For the policy `reserve`: the worst ratio to the optimum that you accept. A larger one does better on ordinary streams. The default is the smallest that is proved, but for max-min never below the paper's.",
);

export const Alpha = Type.With(
  Quantity(
    "For the policy `alpha` on two machines: the α of A_α, with 0 < α < 1/s. The default is the paper's α for the objective, which has the best guarantee. With an α of your own, A_α also runs for min-max at s ≥ 2.",
  ),
  { 'x-type-meaning': 'a number or a decimal string, with 0 < alpha < 1/s' },
);

export const TimeLimit = Type.Integer({
  minimum: 0,
  maximum: LIMITS.timeLimitMs,
  description: 'How long to search for the optimum, in milliseconds.',
});

export const Speed = Quantity('A job takes its size divided by the speed, which is from 1e-9 to 1e18.');
const MACHINE_COUNT = { minItems: 2, maxItems: LIMITS.machines };

/** The objective and the machines. `readMachines` requires exactly one of `speedRatio`, `machines` and `speeds`. */
export const setupFields = {
  objective: Type.Optional(Type.With(Objective, { default: 'min-max' })),
  speedRatio: Type.Optional(
    Quantity(
      's, from 1 to 1e6. It gives two machines: `fast` has speed 1, and `slow` takes s times as long.',
    ),
  ),
  machines: Type.Optional(
    Type.Array(
      Strict({
        name: Type.String({ ...Name, minLength: 1, description: "The machine's name." }),
        speed: Speed,
      }),
      {
        ...MACHINE_COUNT,
        description:
          'Named machines, in place of `speedRatio`. The names must differ. Of two machines with equal speeds, the later one counts as faster.',
      },
    ),
  ),
  speeds: Type.Optional(
    Type.Array(Speed, {
      ...MACHINE_COUNT,
      description:
        'The speed of each machine, in place of `speedRatio`. The machines are named "1", "2" and so on.',
    }),
  ),
};

/** `setupFields` for a plan or a queue, which may have a single machine. */
export const splitSetupFields = {
  ...setupFields,
  machines: Type.With(setupFields.machines, { minItems: 1 }),
  speeds: Type.With(setupFields.speeds, { minItems: 1 }),
};

export const MachineName = Type.String({ minLength: 1, maxLength: LIMITS.nameLength });

/** How long a request waits when it gives no `wait`. Raising it gives fewer pending results, and slower replies. */
const DEFAULT_WAIT_SECONDS = 5;

export const waitOf = ({ wait }: { wait?: number }): number => wait ?? DEFAULT_WAIT_SECONDS;

export const waitField = {
  wait: Type.Optional(
    Type.Number({
      minimum: 0,
      maximum: LIMITS.waitSeconds,
      default: DEFAULT_WAIT_SECONDS,
      description: 'The most seconds to wait for the optimum. The reply is sent as soon as the search ends.',
    }),
  ),
};

export const DEFAULT_PAGE_SIZE = 100;

export const PageSize = Type.Integer({
  minimum: 1,
  maximum: LIMITS.pageSize,
  default: DEFAULT_PAGE_SIZE,
  description: 'The most items in one page.',
});

/** The `cursor` parameter of a paged list, whose cursors match `pattern`. */
export function Cursor(pattern: string): TUnsafe<string> {
  const meaning = 'the nextCursor of the page before';
  return Type.Unsafe({
    type: 'string',
    pattern,
    description: `Give ${meaning}.`,
    'x-pattern-meaning': meaning,
  });
}

/** An id in a path. docs/try-it-out.ts searches for this example's exact text, so the two must change together. */
export function ExampleId(thing: string): TString {
  return Type.String({
    format: 'uuid',
    description: `The ${thing}'s id. In Swagger UI, the example id stands for the ${thing} that you created last in this tab.`,
    examples: ['00000000-0000-7000-8000-000000000000'],
  });
}

export const SessionPath = Type.Object({ id: ExampleId('session') });

export const Seq = Type.Integer({ description: "The job's place in the session, from 1.", examples: [1] });

export const JobPath = Type.Object({ ...SessionPath.properties, seq: Seq });

export const ChartQuery = Type.Object({
  width: Type.Optional(
    Type.Integer({
      minimum: 240,
      maximum: 4000,
      default: 900,
      description: 'The width of the chart, in pixels.',
    }),
  ),
});

export const IdempotencyHeader = Type.Object({
  'idempotency-key': Type.Optional(
    Type.String({
      minLength: 1,
      maxLength: LIMITS.idempotencyKeyLength,
      description: 'Makes a retry safe: the same key with the same request gives the first answer again.',
    }),
  ),
});
