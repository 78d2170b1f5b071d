// Times calls of the solver, and summarises them for the benchmark tables.
import { clockBudget } from '../../src/optimum/budget.js';
import { solve } from '../../src/optimum/solve.js';
import type { BoundedSchedule } from '../../src/scheduling/bounded-schedule.js';
import { gapBetween, type SchedulingModel } from '../../src/scheduling/model.js';
import { median } from '../report.js';

export interface TimedSolve extends BoundedSchedule {
  ms: number;
  /** The relative gap between the schedule and the bound. It is 0 if the schedule is proved optimal. */
  gap: number;
}

export function timeSolve(model: SchedulingModel, sizes: bigint[], limitMs = 2000): TimedSolve {
  const started = performance.now();
  const { work, bound } = solve(model, sizes, clockBudget(limitMs));
  const ms = performance.now() - started;
  return { ms, work, bound, gap: gapBetween(model, work, bound) };
}

export const equalSpeeds = (machines: number): bigint[] => Array.from({ length: machines }, () => 1n);

export const formatGap = (gap: number): string => (gap === 0 ? '0' : gap.toExponential(0));

export const SUMMARY_COLUMNS = ['Proved', 'Worst gap', 'Median, ms', 'Slowest, ms'];

export function summarise(runs: TimedSolve[]): string[] {
  const [times, gaps] = [runs.map(({ ms }) => ms), runs.map(({ gap }) => gap)];
  return [
    `${gaps.filter((gap) => gap === 0).length}/${runs.length}`,
    formatGap(Math.max(...gaps)),
    median(times).toFixed(1),
    Math.max(...times).toFixed(1),
  ];
}
