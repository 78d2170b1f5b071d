// What clients send. The readers check lists row by row with these schemas, so that an error has a row.
import { Type } from 'typebox';
import { LIMITS } from '../../limits.js';
import { Nullable, OneOf, Strict } from './builders.js';
import { MaxRatio, Name, Quantity, setupFields, TimeLimit } from './fields.js';

const Size = Quantity('The amount of work, from 0 to 1e18, with at most 40 decimal places.');

export const NewJob = Strict({
  size: Size,
  last: Type.Optional(Type.Boolean({ description: 'Marks the final job, which closes the session.' })),
  name: Type.Optional(Nullable(Name)),
});

const JobList = Type.Array(Type.Union([Size, NewJob]), { minItems: 1, maxItems: LIMITS.listJobs });

export const simulationFields = {
  ...setupFields,
  maxRatio: Type.Optional(MaxRatio),
  largestLast: Type.Optional(
    Type.Boolean({ description: 'Play the largest job last, which keeps the promise.' }),
  ),
  timeLimitMs: Type.Optional(TimeLimit),
};

export const csvFields = {
  column: Type.Optional(
    Type.String({
      minLength: 1,
      maxLength: LIMITS.nameLength,
      description: 'For CSV: the column of sizes, if it is not called `size` or `duration`.',
    }),
  ),
  decimal: Type.Optional(
    OneOf(['point', 'comma'], {
      description: 'For CSV: the decimal mark, where the numbers do not show it.',
    }),
  ),
};

function listBody(json: object): object {
  return {
    content: {
      'application/json': { schema: json },
      'text/csv': { schema: Type.String({ examples: ['name,size\nlint,2\nunit,3.5\n'] }) },
      'application/x-ndjson': {
        schema: Type.String({ examples: ['{"size":2,"name":"lint"}\n{"size":3.5}\n'] }),
      },
    },
  };
}

export const BatchBody = listBody(
  Strict({ jobs: JobList }, { examples: [{ jobs: [{ size: 1, name: 'lint' }, { size: '2.5' }] }] }),
);

export const SimulationBody = listBody(
  Strict(
    { ...simulationFields, jobs: JobList },
    { examples: [{ objective: 'min-max', speedRatio: 1.5, jobs: [3, 8, 2, 5, 4, 6], largestLast: true }] },
  ),
);
