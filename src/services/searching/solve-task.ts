// The solver as a task for a worker thread.
import { clockBudget } from '../../optimum/budget.js';
import { solve } from '../../optimum/solve.js';
import type { Solution } from '../../scheduling/bounded-schedule.js';
import type { SchedulingModel } from '../../scheduling/model.js';
import { inDecimals, parseSizeList, type SizeList } from '../../scheduling/size-list.js';
import type { Task } from '../../threads/task.js';

export interface SolveRequest {
  model: SchedulingModel;
  sizes: SizeList;
  timeLimitMs: number;
}

/** The solver works in the smallest whole units that fit the list. The solution is converted back to Decimals. */
export function solveList(search: SolveRequest): Solution {
  const { sizes, unit } = parseSizeList(search.sizes);
  const { work, bound, assignment } = solve(search.model, sizes, clockBudget(search.timeLimitMs));
  return { work: inDecimals(work, unit), bound: inDecimals(bound, unit), assignment };
}

export const SOLVE_TASK: Task<SolveRequest, Solution> = {
  module: 'services/searching/solve-task.js',
  run: solveList,
};
