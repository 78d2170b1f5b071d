import type { SingleList } from '../../lists/job-list.js';
import type { Plan } from '../../plans/plan.js';
import { shardsOf } from '../../plans/shards.js';
import type { Machines } from '../../scheduling/setup.js';
import type { Plan as PlanView } from '../schemas/replies.js';
import { optimumView } from './results.js';

/** With `only`, it shows just that machine. `lastcall split` prints this too, so it imports no library. */
export function planView(
  machines: Machines,
  plan: Plan,
  { notes, ignoredColumns }: Pick<SingleList, 'notes' | 'ignoredColumns'>,
  only?: number,
): PlanView {
  const all = shardsOf(plan).map((shard, machine) => ({
    name: machines.nameOf(machine),
    speed: machines.speedOf(machine),
    load: machines.timeOn(machine, plan.work[machine]!),
    jobs: shard.map(({ name, size }) => ({ name, size: Number(size) })),
  }));
  return {
    optimum: optimumView(machines, plan),
    machines: only === undefined ? all : [all[only]!],
    notes,
    ignoredColumns,
  };
}
