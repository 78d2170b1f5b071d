// The route that lists the policies available for a set of machines, with the guarantee of each. A policy is the rule
// that assigns each arriving job to a machine (scheduling/policies).
import { Type } from 'typebox';
import { leastMaxRatio } from '../../scheduling/max-ratio.js';
import { POLICIES, policiesFor } from '../../scheduling/policies/index.js';
import { readMachines } from '../../scheduling/setup.js';
import { Strict } from '../schemas/builders.js';
import { Policy } from '../schemas/fields.js';
import { ANY_ROUTE, described, problems } from '../schemas/responses.js';
import { setupQueryFields, tuningQueryFields, parseSetupQuery } from '../schemas/setup-query.js';
import type { Routes } from './routes.js';

const PolicyProfile = Type.Object({
  policy: Policy,
  description: Type.String({ description: 'Its rule, in one or two sentences.' }),
  guarantee: Type.Number({
    description: 'The proved limit on how many times worse than the optimum it ends.',
  }),
  needsPromise: Type.Boolean({
    description: 'Whether `guarantee` holds only when the last job is the largest.',
  }),
  typical: Type.Number({ description: 'Its ratio to the optimum on a long stream of small jobs.' }),
});

const PolicyList = Type.Object({
  policies: Type.Array(PolicyProfile, {
    description: 'The policies that serve these machines. The first is the default.',
  }),
  leastMaxRatio: Type.Number({ description: 'The least `maxRatio` that `reserve` takes on these machines.' }),
});

export const policyRoutes: Routes = (app, _options, done) => {
  app.get('/policies', {
    schema: {
      operationId: 'listPolicies',
      summary: 'What each policy guarantees on some machines',
      description: 'Give exactly one of `speeds`, `speedRatio` and `machines`.',
      tags: ['Theory'],
      querystring: Strict({
        ...setupQueryFields,
        speeds: Type.With(setupQueryFields.speeds, { examples: ['1.5,1'] }),
        ...tuningQueryFields,
      }),
      response: {
        200: described(PolicyList, 'The policies that serve these machines'),
        ...problems(...ANY_ROUTE, 'malformed_request'),
      },
    },
    handler({ query }) {
      const { model } = readMachines(parseSetupQuery(query));
      const policies = policiesFor(model).map((policy) => {
        const { description, profile } = POLICIES[policy];
        const { guarantee, needsPromise, typical } = profile(model);
        return { policy, description, guarantee, needsPromise, typical };
      });
      return { policies, leastMaxRatio: leastMaxRatio(model) };
    },
  });

  done();
};
