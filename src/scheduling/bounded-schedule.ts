// What a search for the optimum returns: the best schedule that it found, and a proved bound on all schedules. The
// optimum lies between the two, so the schedule is optimal once the bound is no better than it.
import { max, sum } from './integers.js';
import { Loads } from './loads.js';
import { greedyChoice } from './policies/greedy.js';
import { beats, type SchedulingModel, type Work } from './model.js';

/** Both amounts are in the units of the sizes. */
export interface BoundedSchedule {
  work: Work;
  /** An amount of work for each machine, whose value no schedule beats. It need not belong to a real schedule. */
  bound: Work;
}

export interface Solution extends BoundedSchedule {
  /** Each job's machine. */
  assignment: Uint8Array;
}

export function isOptimal(model: SchedulingModel, { work, bound }: BoundedSchedule): boolean {
  return !beats(model, bound, work);
}

/** A bound that needs no search: the best split of the total work if it could be cut into jobs of size 1. */
export function perfectSplit(model: SchedulingModel, total: bigint): Work {
  const totalSpeed = sum(model.speeds);
  // Rounding moves each machine's share by less than 1, so the best split gives each machine at least this much. Greedy
  // then places the few units that are left.
  const assured = max(0n, total - BigInt(model.speeds.length));
  const shares = model.speeds.map((speed) => (assured * speed) / totalSpeed);
  const loads = new Loads(model, shares);
  while (loads.total < total) loads.add(greedyChoice(model, loads, 1n), 1n);
  return loads.work();
}

/** Takes the better schedule and the tighter bound of two results. On a tie it takes those of the first. */
export function combine<A extends BoundedSchedule, B extends BoundedSchedule>(
  model: SchedulingModel,
  first: A,
  second: B,
): A | B {
  const { bound } = beats(model, second.bound, first.bound) ? first : second;
  return { ...(beats(model, second.work, first.work) ? second : first), bound };
}
