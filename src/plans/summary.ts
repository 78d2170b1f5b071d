import { formatNumber } from '../number-format.js';
import type { OptimumView } from '../scheduling/optimum-view.js';
import type { Objective } from '../scheduling/model.js';

/** No timing is finer, so a smaller gap tells a reader nothing more. */
const MIN_PERCENT = 0.01;

/** A plan in one sentence. Its proof is about the timings, which the next run will not quite repeat. */
export function summaryOf(objective: Objective, { status, value, gap }: OptimumView): string {
  const measure = objective === 'min-max' ? 'makespan' : 'smallest load';
  // Rounded up, since it is a bound.
  const percent = Math.max(1, Math.ceil((100 * gap!) / MIN_PERCENT)) * MIN_PERCENT;
  const proof = status === 'optimal' ? 'which is optimal' : `within ${formatNumber(percent)}% of the optimum`;
  return `The ${measure} is ${formatNumber(value!)}, ${proof} for these timings.`;
}
