// The route that makes a plan: a split of a whole job list among the machines. The same input always gives the same
// plan, so each CI runner can ask for its own part without coordinating with the others. The Accept header chooses
// the reply: JSON, CSV, or the job names of one machine as plain text.
import Negotiator from 'negotiator';
import { Type } from 'typebox';
import { EFFORT } from '../../plans/effort.js';
import { planView } from '../../plans/plan-view.js';
import { namesText, requirePrintable, shardsOf } from '../../plans/shards.js';
import { Refusal } from '../../refusal.js';
import { readMachines } from '../../scheduling/setup.js';
import { lazyList, streamJson } from '../json-stream.js';
import { Strict } from '../schemas/builders.js';
import { hintFields, PlanBody, planFields } from '../schemas/job-lists.js';
import { Plan } from '../schemas/replies.js';
import { ANY_ROUTE, problems, WITH_BODY, WITH_LIST } from '../schemas/responses.js';
import { listSetupQueryFields } from '../schemas/setup-query.js';
import { sendStream, varyOn, whileConnected } from '../sending.js';
import { LIST_ROUTE, readWithSettings } from '../uploads/uploads.js';
import { planCsv } from '../views/plan-csv.js';
import type { Routes } from './routes.js';

const REPLIES = {
  'application/json': { schema: Plan },
  'text/plain': { schema: Type.String({ description: 'The names on `machine`, one on each line.' }) },
  'text/csv': { schema: Type.String({ description: '`machine,name,size`' }) },
};

export const planRoutes: Routes = (app, { services: { solver, threads } }, done) => {
  app.post('/plans', {
    ...LIST_ROUTE,
    schema: {
      operationId: 'plan',
      summary: 'Split a list among machines, the same way every time',
      description:
        'The same named jobs and machines give the same plan, in any order or format and on any host, so each runner can ask for its own part. Jobs of one name are one job. Nothing is stored.',
      tags: ['Simulations and plans'],
      querystring: Strict({
        ...listSetupQueryFields,
        effort: planFields.effort,
        machine: planFields.machine,
        ...hintFields,
      }),
      body: PlanBody,
      response: {
        200: { description: 'The best split that was found', content: REPLIES },
        ...problems(...ANY_ROUTE, ...WITH_BODY, ...WITH_LIST, 'overloaded'),
      },
    },
    async handler(request, reply) {
      const signal = whileConnected(reply);
      const list = await readWithSettings(threads, request, 'plan');
      const { effort = EFFORT.default, machine, ...setup } = list.settings;
      const machines = readMachines(setup, { minCount: 1 });
      const onlyMachine = machine === undefined ? undefined : machines.indexOf(machine);

      const type = new Negotiator(request).mediaType(Object.keys(REPLIES));
      varyOn(reply, 'Accept');
      // A request that cannot be answered as plain text is refused before the search, which may take seconds.
      if (type === 'text/plain') {
        if (onlyMachine === undefined)
          throw new Refusal(
            'invalid_field',
            'A text/plain reply lists the jobs of one machine. Add machine=NAME to the query.',
          );
        requirePrintable(list, 'Ask for JSON or CSV.');
      }

      const { sizes, names } = list;
      const plan = await solver.plan({ model: machines.model, sizes, names, effort }, signal);
      if (type === 'text/plain')
        return reply.type('text/plain; charset=utf-8').send(namesText(shardsOf(plan)[onlyMachine!]!, '\n'));
      if (type === 'text/csv')
        return sendStream(reply, 'text/csv; charset=utf-8', planCsv(machines, plan, onlyMachine));
      const view = planView(machines, plan, list, onlyMachine);
      return streamJson(reply, {
        ...view,
        machines: view.machines.map(({ jobs, ...rest }) => ({
          ...rest,
          jobs: lazyList(jobs.length, (i) => jobs[i]),
        })),
      });
    },
  });

  done();
};
