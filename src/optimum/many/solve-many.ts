import { isOptimal, perfectSplit, type Solution } from '../../scheduling/enclosure.js';
import { sum } from '../../scheduling/integers.js';
import { replay } from '../../scheduling/policies/index.js';
import { beats, noWork, type Rules } from '../../scheduling/rules.js';
import { type Budget, OutOfBudget } from '../budget.js';

/** Longest first, and then a depth-first search for a short list. */
export function solveMany(rules: Rules, sizes: readonly bigint[], budget: Budget): Solution {
  const order = sizes.map((_, job) => job).sort((a, b) => Number(sizes[b]! - sizes[a]!));
  const descending = order.map((job) => sizes[job]!);
  const best = { ...replay('greedy', rules, descending), bound: perfectSplit(rules, sum(sizes)) };
  try {
    if (sizes.length <= 12 && !isOptimal(rules, best)) tryEverySchedule(rules, descending, best, budget);
  } catch (error) {
    if (!(error instanceof OutOfBudget)) throw error;
  }
  const assignment = new Uint8Array(sizes.length);
  order.forEach((job, i) => (assignment[job] = best.assignment[i]!));
  return { ...best, assignment };
}

function tryEverySchedule(rules: Rules, sizes: bigint[], best: Solution, budget: Budget): void {
  const work = noWork(rules);
  const assignment = new Uint8Array(sizes.length);
  const place = (job: number, rest: bigint): void => {
    budget.spend(200 * rules.speeds.length);
    const hope = rules.objective === 'min-max' ? work : work.map((amount) => amount + rest);
    if (!beats(rules, hope, best.work)) return;
    const size = sizes[job];
    if (size === undefined)
      return void Object.assign(best, { work: [...work], assignment: assignment.slice() });
    for (const [machine, speed] of rules.speeds.entries()) {
      if (rules.speeds.some((other, i) => i < machine && other === speed && work[i] === work[machine]))
        continue;
      assignment[job] = machine;
      work[machine]! += size;
      place(job + 1, rest - size);
      work[machine]! -= size;
    }
  };
  place(0, sum(sizes));
  best.bound = best.work;
}
