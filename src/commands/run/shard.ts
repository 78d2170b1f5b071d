// A fixed split: this machine runs its shard, and knows nothing of the others.
import { joinReadings } from '../../lists/job-list.js';
import { EFFORT } from '../../plans/effort.js';
import { makePlan, type Plan } from '../../plans/plan.js';
import { shardsOf } from '../../plans/shards.js';
import { modelFor } from '../../scheduling/model.js';
import type { Machines } from '../../scheduling/setup.js';
import { countJobs, nameShard, say, timeOf } from '../messages.js';
import type { Calls } from './job-executor.js';
import { sayOwnFailures } from './summary.js';

/** For a fallback. With a queue, runners need not agree on their timings or other flags, so it uses none. */
export function planByNames(names: string[], { setup }: Machines): Plan {
  const list = joinReadings([], { purpose: 'plan' }, names);
  return makePlan({ ...list, model: modelFor('min-max', setup.speeds), effort: EFFORT.default });
}

/** Whether every call here passed, before a fallback too. It skips only what this very process saw pass. */
export async function runShard(plan: Plan, shard: number, calls: Calls): Promise<boolean> {
  const own = shardsOf(plan)[shard]!.map(({ name }) => name!);
  const names = own.filter((name) => !calls.passed.has(name));
  const done = own.length - names.length;
  say(`${nameShard(plan, shard)}${done > 0 ? `, of which ${done} passed here already` : ''}.`);

  const start = performance.now();
  const capacity = calls.capacityFor(names);
  for (let first = 0, number = 1; first < names.length; first += capacity, number++)
    await calls.make({ kind: 'Call', number, names: names.slice(first, first + capacity) });

  if (calls.failed.length > 0) sayOwnFailures(calls.failed);
  else if (names.length === 0) say('There is nothing to run, so the command was not called.');
  else say(`This shard passed: ${countJobs(names.length)} in ${timeOf((performance.now() - start) / 1000)}.`);
  return calls.failed.length === 0;
}
