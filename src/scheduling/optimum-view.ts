import { type Enclosure, isOptimal } from './bounded-schedule.js';
import { gapBetween } from './model.js';
import type { Machines } from './setup.js';

/** The best schedule as users see it, on their clock. The numbers are null while it is pending. */
export interface OptimumView {
  status: 'optimal' | 'bounded' | 'pending';
  value: number | null;
  bound: number | null;
  gap: number | null;
}

export const PENDING: OptimumView = { status: 'pending', value: null, bound: null, gap: null };

export function optimumView(machines: Machines, best: Enclosure | null): OptimumView {
  if (!best) return PENDING;
  const { rules } = machines;
  return {
    status: isOptimal(rules, best) ? 'optimal' : 'bounded',
    value: machines.objectiveValue(best.work),
    bound: machines.objectiveValue(best.bound),
    gap: gapBetween(rules, best.work, best.bound),
  };
}
