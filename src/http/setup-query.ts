// A setup in a query, where lists have to be text.
import { type Static, Type } from 'typebox';
import { parseJson } from '../lists/json.js';
import { OBJECTIVES } from '../scheduling/rules.js';
import { type SetupInput, splitSpeeds } from '../scheduling/setup.js';
import { OneOf, Strict } from './schemas/builders.js';
import { MaxRatio, setupFields } from './schemas/fields.js';
import { checker } from './validation.js';

export const setupQueryFields = {
  // With no default, which Swagger UI would send beside the objective of a body.
  objective: Type.Optional(OneOf(OBJECTIVES, { description: '`min-max` unless given.' })),
  speedRatio: Type.Optional(Type.String({ description: 's, from 1 to 1e6, for two machines.' })),
  speeds: Type.Optional(Type.String({ description: 'In place of `speedRatio`, as in `2,1,1`.' })),
  machines: Type.Optional(
    Type.String({ description: 'In place of `speedRatio`: names and speeds, as JSON.' }),
  ),
};

export const maxRatioQueryField = { maxRatio: Type.Optional(Type.With(MaxRatio, { type: 'string' })) };

const Query = Type.Object({ ...setupQueryFields, ...maxRatioQueryField });
const checkLists = checker(
  Strict({ machines: setupFields.machines, speeds: setupFields.speeds }),
  'The query',
);

/** The query with its lists read, as a body would have them. */
export function withSetupRead<Given extends Static<typeof Query>>({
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
