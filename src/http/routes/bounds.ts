// The routes that give the known bounds on the competitive ratio for two machines. That ratio is how many times worse
// than the optimum a policy can end. The speed ratio s is how many times as long the slow machine takes as the fast
// one. "The paper" is Epstein and Ye, "Semi-online scheduling with 'end of sequence' information".
import { Type } from 'typebox';
import { boundsChart } from '../../charts/bounds-chart.js';
import { boundsFor } from '../../scheduling/paper/bounds.js';
import type { Objective } from '../../scheduling/model.js';
import { readMachines } from '../../scheduling/setup.js';
import { Nullable, Strict } from '../schemas/builders.js';
import { setupFields } from '../schemas/fields.js';
import { ANY_ROUTE, described, problems, svgResponse } from '../schemas/responses.js';
import { sendSvg } from '../sending.js';
import type { Routes } from './routes.js';

const Bounds = Type.Object({
  alpha: Nullable(
    Type.Number({ description: "The paper's α. Null for min-max at s ≥ 2, where the paper has none." }),
  ),
  beta: Nullable(
    Type.Number({
      description:
        "β = α / (1 − sα). Until the last job, the fast machine's load is at most β times the slow one's.",
    }),
  ),
  lower: Type.Number({ description: "The paper's lower bound. No policy can promise a better ratio." }),
  upper: Type.Number({ description: "The paper's upper bound, which `alpha` and `guarded` guarantee." }),
  tight: Type.Boolean({ description: 'Whether `lower` equals `upper`.' }),
  best: Type.Number({
    description:
      'The least ratio that a deterministic policy can promise. You can pass it to `reserve` as `maxRatio`.',
  }),
  online: Type.Number({ description: 'The best ratio for jobs in any order, which `greedy` guarantees.' }),
});

export const boundsRoutes: Routes = (app, _options, done) => {
  const tags = ['Theory'];
  const { objective } = setupFields;

  app.get('/bounds', {
    schema: {
      operationId: 'getBounds',
      summary: "The paper's bounds and the best ratio, for one speed ratio",
      tags,
      querystring: Strict({
        objective,
        speedRatio: Type.String({ description: 's, from 1 to 1e6.', examples: ['1.5'] }),
      }),
      response: {
        200: described(Bounds, 'A row of Table 1 or 2, with the best ratio'),
        ...problems(...ANY_ROUTE),
      },
    },
    handler: ({ query }) => boundsFor(readMachines(query).model),
  });

  // A figure depends only on the objective, so each is drawn once.
  const figures: Partial<Record<Objective, string>> = {};

  app.get('/bounds.svg', {
    schema: {
      operationId: 'drawBounds',
      summary: 'Draw the bounds and the best ratio against the speed ratio',
      tags,
      querystring: Strict({ objective }),
      response: {
        200: svgResponse('Figure 1 or 2 of the paper, with the best ratio'),
        ...problems(...ANY_ROUTE),
      },
    },
    handler: ({ query: { objective: chosen = 'min-max' } }, reply) =>
      sendSvg(reply, (figures[chosen] ??= boundsChart(chosen))),
  });

  done();
};
