import type { Solution } from '../scheduling/bounded-schedule.js';
import { sum } from '../scheduling/integers.js';
import type { Rules } from '../scheduling/model.js';
import type { Budget } from './budget.js';
import { solveMany } from './many/solve-many.js';
import { solveTwo } from './two/solve-two.js';

/** The best schedule of `sizes` that can be found within the budget, and a proved bound. */
export function solve(rules: Rules, sizes: readonly bigint[], budget: Budget): Solution {
  if (rules.speeds.length === 1) {
    const work = [sum(sizes)];
    return { work, bound: work, assignment: new Uint8Array(sizes.length) };
  }
  return (rules.speeds.length === 2 ? solveTwo : solveMany)(rules, sizes, budget);
}
