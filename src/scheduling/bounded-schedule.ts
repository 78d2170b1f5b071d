import { max, sum } from './integers.js';
import { Loads } from './loads.js';
import { greedyChoice } from './policies/greedy.js';
import { beats, type SchedulingModel, type Work } from './model.js';

/** A schedule, and a proof of how far it can be from the best. In the units of the sizes. */
export interface BoundedSchedule {
  work: Work;
  /** Work for each machine, possibly out of reach, whose value no schedule beats. */
  bound: Work;
}

export interface Solution extends BoundedSchedule {
  /** One byte for each job: its machine. */
  assignment: Uint8Array;
}

export function isOptimal(model: SchedulingModel, { work, bound }: BoundedSchedule): boolean {
  return !beats(model, bound, work);
}

/** The bound that needs no search: the best split of the total, were every unit of it a job. */
export function perfectSplit(model: SchedulingModel, total: bigint): Work {
  const totalSpeed = sum(model.speeds);
  // Rounding costs each machine less than a unit, so these shares are within the best split's.
  const sure = max(0n, total - BigInt(model.speeds.length));
  const shares = model.speeds.map((speed) => (sure * speed) / totalSpeed);
  const loads = new Loads(model, shares);
  while (loads.total < total) loads.add(greedyChoice(model, loads, 1n), 1n);
  return loads.work();
}

/** The better schedule with the tighter bound. Ties go to the first. */
export function combine<A extends BoundedSchedule, B extends BoundedSchedule>(
  model: SchedulingModel,
  first: A,
  second: B,
): A | B {
  const { bound } = beats(model, second.bound, first.bound) ? first : second;
  return { ...(beats(model, second.work, first.work) ? second : first), bound };
}
