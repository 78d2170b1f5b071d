// Reads a setup, which is the machines and the objective, from a query string. A route needs this when it has no
// body, or when its body is a file such as a CSV. A query holds only text, so `speeds` is written as `2,1,1`, and
// `machines` as JSON.
import { isDeepStrictEqual } from 'node:util';
import { type Static, Type } from 'typebox';
import { isObject, parseJson } from '../../lists/json.js';
import { Refusal } from '../../refusal.js';
import { readQuantity, SIZE } from '../../scheduling/quantities.js';
import { OBJECTIVES } from '../../scheduling/model.js';
import { type SetupInput, splitSpeeds } from '../../scheduling/setup.js';
import { compileChecker } from '../guards/validation.js';
import { OneOf, Strict } from './builders.js';
import { Alpha, MaxRatio, splitSetupFields } from './fields.js';

export const setupQueryFields = {
  // This field declares no default. Swagger UI would send the default in the query, where it could conflict with the
  // objective in the body.
  objective: Type.Optional(
    OneOf(OBJECTIVES, {
      description:
        '`min-max` makes the largest load small, and `max-min` the smallest load large. The default is `min-max`.',
    }),
  ),
  speedRatio: Type.Optional(Type.String({ description: 's, from 1 to 1e6, for two machines.' })),
  speeds: Type.Optional(
    Type.String({ description: 'The speed of each machine, as in `2,1,1`, in place of `speedRatio`.' }),
  ),
  machines: Type.Optional(
    Type.String({ description: 'In place of `speedRatio`: names and speeds, as JSON.' }),
  ),
};

/**
 * For routes that take a job list. `speeds` has an example, so that Swagger UI can send a file that names no
 * machines.
 */
export const listSetupQueryFields = {
  ...setupQueryFields,
  speeds: Type.Optional(
    Type.String({ description: 'The speed of each machine, in place of `speedRatio`.', examples: ['2,1,1'] }),
  ),
};

/** The parameters of the policies `alpha` and `reserve`. */
export const tuningQueryFields = {
  alpha: Type.Optional(Type.With(Alpha, { type: 'string' })),
  maxRatio: Type.Optional(Type.With(MaxRatio, { type: 'string' })),
};

const Query = Type.Object({ ...setupQueryFields, ...tuningQueryFields });
export type SetupQuery = Static<typeof Query>;

const checkLists = compileChecker(
  Strict({ machines: splitSetupFields.machines, speeds: splitSetupFields.speeds }),
  'The query',
);

/** Parses `machines` and `speeds` from text into the arrays that a JSON body would hold. Other fields are unchanged. */
export function parseSetupQuery<Given extends SetupQuery>({
  machines,
  speeds,
  ...rest
}: Given): Omit<Given, 'machines' | 'speeds'> & SetupInput {
  const lists = checkLists({
    ...(machines !== undefined && { machines: parseJson(machines) }),
    ...(speeds !== undefined && { speeds: splitSpeeds(speeds) }),
  });
  return { ...rest, ...lists };
}

/** Merges the settings of the query and the body. A setting that is in both is refused unless the two values agree. */
export function mergeSettings<Settings extends object>(inQuery: Settings, inBody: Settings): Settings {
  for (const [field, value] of Object.entries(inQuery)) {
    const other: unknown = inBody[field as keyof Settings];
    if (other === undefined || isDeepStrictEqual(normalize(value, field), normalize(other, field))) continue;
    throw new Refusal(
      'invalid_field',
      `${field} is in both the query and the body, and they differ. Give it once.`,
    );
  }
  return { ...inQuery, ...inBody };
}

/** The fields whose values may be written as a number or as a decimal string. */
const QUANTITIES = ['speedRatio', 'speeds', 'speed', 'maxRatio', 'alpha'];

/** Converts every quantity in a setting to an exact decimal, so that 2 and "2.0" compare as equal. */
function normalize(value: unknown, field: string): unknown {
  if (Array.isArray(value)) return value.map((item) => normalize(item, field));
  if (isObject(value))
    return new Map(Object.entries(value).map(([key, item]) => [key, normalize(item, key)]));
  return QUANTITIES.includes(field) ? readQuantity(value as number | string, SIZE, field) : value;
}
