import { type BoundedSchedule, isOptimal } from './bounded-schedule.js';
import { gapBetween } from './model.js';
import type { Machines } from './setup.js';

/** The optimum as the API shows it, in the user's units of time. The numbers are null while the search is pending. */
export interface OptimumView {
  status: 'optimal' | 'bounded' | 'pending';
  value: number | null;
  bound: number | null;
  gap: number | null;
}

export const PENDING: OptimumView = { status: 'pending', value: null, bound: null, gap: null };

export function optimumView(machines: Machines, best: BoundedSchedule | null): OptimumView {
  if (!best) return PENDING;
  const { model } = machines;
  return {
    status: isOptimal(model, best) ? 'optimal' : 'bounded',
    value: machines.objectiveValue(best.work),
    bound: machines.objectiveValue(best.bound),
    gap: gapBetween(model, best.work, best.bound),
  };
}
