// The schemas of a posted job, and of the routes that take a list of jobs. The schemas of the list bodies only
// document those routes. A list is validated by its parser in src/lists, so that an error can name the row.
import { type TObject, type TProperties, type TSchema, type TString, Type } from 'typebox';
import { LIMITS } from '../../limits.js';
import { DECIMAL_MARKS, GROUPINGS, REPEATS } from '../../lists/format.js';
import { EFFORT } from '../../plans/effort.js';
import { Nullable, OneOf, Strict } from './builders.js';
import {
  Alpha,
  MachineName,
  MaxRatio,
  Name,
  Quantity,
  setupFields,
  splitSetupFields,
  TimeLimit,
} from './fields.js';
import { newQueueFields } from './queue-requests.js';

const Size = Quantity(
  'The amount of work, which is its time on a machine of speed 1: from 0 to 1e18, with at most 40 decimal places.',
);

const JobInList = Strict({
  size: Size,
  last: Type.Optional(
    Type.Boolean({
      description:
        'Marks the final job, which closes the session. The best guarantees hold if it is also the largest.',
    }),
  ),
  name: Type.Optional(Nullable(Name, 'Your own name for the job.')),
});

/** A job for a session, alone or in a batch. */
export const NewJob = Strict({
  ...JobInList.properties,
  machine: Type.Optional(
    Nullable(
      MachineName,
      'Pins the job to the machine of this name, even one that is not available. The policy is not asked, and the session becomes `adjusted`.',
    ),
  ),
});

const Pair = Type.Array(Type.Unsafe({ type: ['string', 'number', 'null'] }), {
  minItems: 2,
  maxItems: 2,
  description: '[name, size]',
});

/** The ways to write one job in a JSON list, given its fields. */
function formsOf(Job: TObject): TSchema[] {
  const { size: _, ...otherFields } = Job.properties;
  return [Size, Job, Strict({ duration: Size, ...otherFields }), Pair];
}

const JOB_FORMS = formsOf(JobInList);
const UnsizedJob = Strict(
  {
    name: Type.With(Name, { description: "The job's name." }),
    size: Type.Optional(Type.Null({ description: 'Unknown.' })),
  },
  { description: 'A job of unknown size. It gets the mean size of the other jobs.' },
);

const BareName = Type.Union([Type.Number(), Type.String()], {
  description:
    'A string is the name of a job of unknown size, even if it looks like a number. A number has no name, and is refused. Names alone can also be sent as `text/plain`, one on each line, or as a CSV whose only column is `name`.',
});

export const simulationFields = {
  ...setupFields,
  alpha: Type.Optional(Alpha),
  maxRatio: Type.Optional(MaxRatio),
  largestLast: Type.Optional(
    Type.Boolean({
      description: 'Move the largest job to the end of the list, as the best guarantees need.',
    }),
  ),
  timeLimitMs: Type.Optional(TimeLimit),
};

export const planFields = {
  ...splitSetupFields,
  effort: Type.Optional(
    Type.Integer({
      minimum: EFFORT.min,
      maximum: EFFORT.max,
      description: `How much work the search may do. The default, ${EFFORT.default}, takes about 2 s at most.`,
    }),
  ),
  machine: Type.Optional(Type.With(MachineName, { description: 'Keeps only this machine in the reply.' })),
};

const Column = (description: string): TString =>
  Type.String({ minLength: 1, maxLength: LIMITS.nameLength, description });

/** Query parameters that tell the parser how to read a file, where the file alone does not settle that. */
export const hintFields = {
  column: Type.Optional(Column('For CSV: the column of sizes, if it is not called `size` or `duration`.')),
  nameColumn: Type.Optional(
    Column('For CSV: the column of names, if it is not called `name`, `test`, `file` or the like.'),
  ),
  decimal: Type.Optional(
    OneOf(DECIMAL_MARKS, {
      description: 'For CSV, XML and logs: the decimal mark, where the numbers do not show it.',
    }),
  ),
  by: Type.Optional(
    OneOf(GROUPINGS, {
      description: 'Whether each test, each class or each file becomes one job. The default is `test`.',
    }),
  ),
  repeats: Type.Optional(
    OneOf(REPEATS, {
      description:
        'How to combine the times of a test that occurs more than once into one job. For a plan the default is `sum`.',
    }),
  ),
};

const textBody = (description: string, example: string): object => ({
  schema: Type.String({ description, examples: [example] }),
});
const JSON_LINES_BODY = textBody(
  'One job on each line, or `go test -json`.',
  '{"size":2,"name":"lint"}\n{"size":3.5,"name":"unit"}\n',
);
const XML_BODY = textBody(
  'A JUnit or TRX report.',
  '<testsuite>\n  <testcase classname="Cart" name="adds" time="2"/>\n  <testcase classname="Cart" name="pays" time="3.5"/>\n</testsuite>\n',
);
const ANY_FORMAT_BODY = textBody(
  'Any format, such as the runtime log of parallel_tests.',
  'spec/cart_spec.rb:2\nspec/pay_spec.rb:3.5\n',
);

/** Documents a body that is a job list, in each content type. `fields` are the settings that JSON may hold too. */
function listBody(fields: TProperties, example: object, jobForms: TSchema[] = JOB_FORMS): object {
  const jobs = Type.Array(Type.Union(jobForms), {
    minItems: 1,
    maxItems: LIMITS.listJobs,
    description: `One flat list of jobs. Each is ${jobForms.includes(BareName) ? 'a name' : 'a size'}, an object, or a pair of a name and a size.`,
  });
  const description =
    'These forms are also accepted: a bare array of jobs, a map from name to size (pytest-split, Knapsack; in a plan or a queue also as `jobs`), the `durations` of cypress-split, and the reports of Jest, Vitest and RSpec.';
  return {
    content: {
      'application/json': { schema: Strict({ ...fields, jobs }, { description, examples: [example] }) },
      'text/csv': textBody('A table, with or without a header.', 'name,size\nlint,2\nunit,3.5\n'),
      'application/x-ndjson': JSON_LINES_BODY,
      'application/jsonl': JSON_LINES_BODY,
      'application/xml': XML_BODY,
      'text/xml': XML_BODY,
      'text/plain': ANY_FORMAT_BODY,
      'application/octet-stream': ANY_FORMAT_BODY,
    },
  };
}

export const BatchBody = listBody(
  {},
  { jobs: [{ size: 1, name: 'lint' }, { size: '2.5' }] },
  formsOf(NewJob),
);

export const SimulationBody = listBody(simulationFields, {
  objective: 'min-max',
  speeds: [2, 1, 1],
  jobs: [3, 8, 2, 5, 4, 6],
  largestLast: true,
});

export const PlanBody = listBody(
  planFields,
  {
    speeds: [2, 1, 1],
    jobs: [{ name: 'e2e', size: 8 }, { name: 'unit', size: 3 }, { name: 'lint', size: 1 }, { name: 'new' }],
  },
  [...JOB_FORMS, UnsizedJob],
);

export const QueueBody = listBody(
  newQueueFields,
  {
    speeds: [2, 1, 1],
    suite: 'demo',
    leaseSeconds: 600,
    jobs: [
      { name: 'e2e', size: 8 },
      { name: 'unit', size: 3 },
    ],
  },
  [BareName, ...JOB_FORMS.filter((form) => form !== Size), UnsizedJob],
);
