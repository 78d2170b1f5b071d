import { Type } from 'typebox';
import { Refusal } from '../../refusal.js';
import { guaranteeOf } from '../../scheduling/policies/index.js';
import { readMachines } from '../../scheduling/setup.js';
import type { SimulationSettings } from '../upload-task.js';
import { Strict } from '../schemas/builders.js';
import { Policy } from '../schemas/fields.js';
import { ANY_ROUTE, described, problems, WITH_BODY } from '../schemas/responses.js';
import { csvFields, SimulationBody, simulationFields } from '../schemas/job-lists.js';
import { Guarantee, IgnoredColumns, Optimum, Ratio } from '../schemas/replies.js';
import { LazyList, sendLazyJson } from '../sending.js';
import { LIST_ROUTE, readUpload } from '../uploads.js';
import { maxRatioQueryField, setupQueryFields, withSetupRead } from '../setup-query.js';
import { optimumView, scoreView } from '../views/results.js';
import type { Routes } from './routes.js';
import { whileConnected } from '../sending.js';

const Assignment = Type.Array(Type.String(), { description: 'Machine names, in the order of the request.' });

const Simulation = Type.Object({
  optimum: Optimum,
  promiseKept: Type.Boolean(),
  optimalAssignment: Assignment,
  policies: Type.Array(
    Type.Object({
      policy: Policy,
      achieved: Type.Number(),
      ratio: Ratio,
      guarantee: Guarantee,
      assignment: Assignment,
    }),
  ),
  ignoredColumns: IgnoredColumns,
});

const Query = Strict({
  ...setupQueryFields,
  ...maxRatioQueryField,
  largestLast: simulationFields.largestLast,
  timeLimitMs: simulationFields.timeLimitMs,
  ...csvFields,
});

export const simulationRoutes: Routes = (app, { services: { simulations, threads, searchMs } }, done) => {
  app.post('/simulations', {
    ...LIST_ROUTE,
    schema: {
      operationId: 'simulate',
      summary: 'Replay a list under every policy, and find its best split',
      description:
        'The final job counts as last. With CSV or NDJSON, the other fields go in the query. Nothing is stored.',
      tags: ['Theory'],
      querystring: Query,
      body: SimulationBody,
      response: {
        200: described(Simulation, 'The outcome of each policy, and the optimum'),
        ...problems(...ANY_ROUTE, ...WITH_BODY, 'invalid_row', 'ambiguous_number', 'overloaded'),
      },
    },
    async handler(request, reply) {
      const signal = whileConnected(reply);
      const { column, decimal, ...inQuery } = request.query;
      const list = await readUpload(threads, request, { purpose: 'simulation', column, decimal });
      const {
        largestLast = false,
        timeLimitMs = searchMs,
        ...setup
      } = mergeSettings(withSetupRead(inQuery), list.settings);
      const machines = readMachines(setup);
      const { rules } = machines;

      const { best, runs, promiseKept } = await simulations.run(
        { rules, sizes: list.sizes, largestLast },
        timeLimitMs,
        signal,
      );
      const names = (assignment: Uint8Array): LazyList =>
        new LazyList(assignment.length, (i) => machines.nameOf(assignment[i]!));
      return sendLazyJson(reply, {
        optimum: optimumView(machines, best),
        promiseKept,
        optimalAssignment: names(best.assignment),
        policies: runs.map(({ policy, work, assignment }) => ({
          policy,
          ...scoreView(machines, work, best),
          guarantee: guaranteeOf(policy, rules, promiseKept),
          assignment: names(assignment),
        })),
        ignoredColumns: list.ignoredColumns,
      });
    },
  });

  done();
};

function mergeSettings(inQuery: SimulationSettings, inBody: SimulationSettings = {}): SimulationSettings {
  const twice = Object.keys(inQuery).find((field) => field in inBody);
  if (twice) throw new Refusal('invalid_field', `${twice} is in both the query and the body. Give it once.`);
  return { ...inQuery, ...inBody };
}
