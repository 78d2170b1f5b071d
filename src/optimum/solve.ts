import type { Solution } from '../scheduling/bounded-schedule.js';
import { sum } from '../scheduling/integers.js';
import type { SchedulingModel } from '../scheduling/model.js';
import type { Budget } from './budget.js';
import { solveMany } from './many/solve-many.js';
import { solveTwo } from './two/solve-two.js';

/** The best schedule of `sizes` that can be found within the budget, and a proved bound. */
export function solve(model: SchedulingModel, sizes: readonly bigint[], budget: Budget): Solution {
  if (model.speeds.length === 1) {
    const work = [sum(sizes)];
    return { work, bound: work, assignment: new Uint8Array(sizes.length) };
  }
  return (model.speeds.length === 2 ? solveTwo : solveMany)(model, sizes, budget);
}
