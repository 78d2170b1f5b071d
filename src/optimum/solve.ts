// The entry point of the offline solver, which looks for the best schedule when all job sizes are known. Two machines
// are a subset-sum problem (two/), and three or more need other methods (many/). docs/optimum.md gives an overview.
import type { Solution } from '../scheduling/bounded-schedule.js';
import { sum } from '../scheduling/integers.js';
import type { SchedulingModel } from '../scheduling/model.js';
import type { Budget } from './budget.js';
import { solveMany } from './many/solve-many.js';
import { solveTwo } from './two/solve-two.js';

/** Returns the best schedule found within the budget, and a proved bound that no schedule can beat. */
export function solve(model: SchedulingModel, sizes: readonly bigint[], budget: Budget): Solution {
  if (model.speeds.length === 1) {
    const work = [sum(sizes)];
    return { work, bound: work, assignment: new Uint8Array(sizes.length) };
  }
  return (model.speeds.length === 2 ? solveTwo : solveMany)(model, sizes, budget);
}
