// The route that runs a job list through every policy, as if the jobs were posted to a session one by one, and
// compares each outcome with the optimum. Nothing is stored.
import { Type } from 'typebox';
import { optimumView } from '../../scheduling/optimum-view.js';
import { guaranteeOf } from '../../scheduling/policies/index.js';
import { readMachines } from '../../scheduling/setup.js';
import { entriesOf } from '../../scheduling/size-list.js';
import { lazyList, type StreamedList, streamJson } from '../json-stream.js';
import { Strict } from '../schemas/builders.js';
import { Policy } from '../schemas/fields.js';
import { hintFields, SimulationBody, simulationFields } from '../schemas/job-lists.js';
import {
  Achieved,
  Guarantee,
  IgnoredColumns,
  NamedSize,
  Notes,
  Optimum,
  PromiseKept,
  Ratio,
} from '../schemas/replies.js';
import { ANY_ROUTE, described, problems, WITH_BODY, WITH_LIST } from '../schemas/responses.js';
import { listSetupQueryFields, tuningQueryFields } from '../schemas/setup-query.js';
import { whileConnected } from '../sending.js';
import { LIST_ROUTE, readWithSettings } from '../uploads/uploads.js';
import { scoreView } from '../views/results.js';
import type { Routes } from './routes.js';

const Assignment = Type.Array(Type.String(), {
  description: "Each job's machine, in the order of the request.",
});

const Simulation = Type.Object({
  optimum: Optimum,
  promiseKept: PromiseKept,
  optimalAssignment: Type.With(Assignment, {
    description:
      "Each job's machine in the best schedule found. If the optimum is `bounded`, this depends on how far the search got, so two calls may differ. For a split that runners must agree on, use `POST /v1/plans`.",
  }),
  policies: Type.Array(
    Type.Object({
      policy: Policy,
      achieved: Achieved,
      ratio: Ratio,
      guarantee: Guarantee,
      assignment: Assignment,
    }),
    { description: 'What each policy does with the list.' },
  ),
  jobs: Type.Array(NamedSize, {
    description: 'The jobs as they were read, in the order of the assignments.',
  }),
  notes: Notes,
  ignoredColumns: IgnoredColumns,
});

const Query = Strict({
  ...listSetupQueryFields,
  ...tuningQueryFields,
  largestLast: simulationFields.largestLast,
  timeLimitMs: simulationFields.timeLimitMs,
  ...hintFields,
});

export const simulationRoutes: Routes = (app, { services: { simulations, threads, searchMs } }, done) => {
  app.post('/simulations', {
    ...LIST_ROUTE,
    schema: {
      operationId: 'simulate',
      summary: 'Replay a list under every policy, and find its best split',
      description:
        'The final job counts as last. The other fields go in the query, or beside `jobs` in JSON. Nothing is stored.',
      tags: ['Simulations and plans'],
      querystring: Query,
      body: SimulationBody,
      response: {
        200: described(Simulation, 'The outcome of each policy, and the optimum'),
        ...problems(...ANY_ROUTE, ...WITH_BODY, ...WITH_LIST, 'overloaded'),
      },
    },
    async handler(request, reply) {
      const signal = whileConnected(reply);
      const list = await readWithSettings(threads, request, 'simulation');
      const { largestLast = false, timeLimitMs = searchMs, ...setup } = list.settings;
      const machines = readMachines(setup);
      const { model } = machines;

      const { best, runs, promiseKept } = await simulations.run(
        { model, sizes: list.sizes, largestLast },
        timeLimitMs,
        signal,
      );
      // An assignment holds the index of each job's machine. The reply gives the machine's name.
      const machineNames = (assignment: Uint8Array): StreamedList =>
        lazyList(assignment.length, (i) => machines.nameOf(assignment[i]!));
      const sizes = Float64Array.from(entriesOf(list.sizes), Number);
      return streamJson(reply, {
        optimum: optimumView(machines, best),
        promiseKept,
        optimalAssignment: machineNames(best.assignment),
        policies: runs.map(({ policy, work, assignment }) => ({
          policy,
          ...scoreView(machines, work, best),
          guarantee: guaranteeOf(policy, model, promiseKept),
          assignment: machineNames(assignment),
        })),
        jobs: lazyList(sizes.length, (i) => ({ name: list.names[i], size: sizes[i] })),
        notes: list.notes,
        ignoredColumns: list.ignoredColumns,
      });
    },
  });

  done();
};
