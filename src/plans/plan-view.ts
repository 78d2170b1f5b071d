// Presents a plan (see plan.ts) to users: as a JSON object, and as a summary of one sentence.
import type { SingleList } from '../lists/job-list.js';
import { formatNumber } from '../number-format.js';
import type { Objective } from '../scheduling/model.js';
import { optimumView, type OptimumView } from '../scheduling/optimum-view.js';
import type { Machines } from '../scheduling/setup.js';
import type { Plan } from './plan.js';
import { shardsOf } from './shards.js';

/** What `POST /v1/plans` answers and `lastcall split --json` prints. */
export interface PlanView {
  optimum: OptimumView;
  machines: { name: string; speed: number; load: number; jobs: { name: string | null; size: number }[] }[];
  notes: string[];
  ignoredColumns?: string[];
}

/** If `only` is the index of a machine, the view lists just that machine. */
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

/**
 * The precision, in percent, of the printed gap to the optimum. No timing is more precise than this. If it is raised,
 * the summary makes a weaker claim.
 */
const MIN_PERCENT = 0.01;

/** Describes a plan in one sentence. It says "for these timings" because the next run's times will differ a little. */
export function summarizePlan(objective: Objective, { status, value, gap }: OptimumView): string {
  const measure = objective === 'min-max' ? 'makespan' : 'smallest load';
  // The gap is an upper bound, so it is rounded up.
  const percent = Math.max(1, Math.ceil((100 * gap!) / MIN_PERCENT)) * MIN_PERCENT;
  const proof = status === 'optimal' ? 'which is optimal' : `within ${formatNumber(percent)}% of the optimum`;
  return `The ${measure} is ${formatNumber(value!)}, ${proof} for these timings.`;
}
