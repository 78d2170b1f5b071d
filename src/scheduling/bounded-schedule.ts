import { max, sum } from './integers.js';
import { Loads } from './loads.js';
import { greedyChoice } from './policies/greedy.js';
import { beats, type Rules, type Work } from './model.js';

/** A schedule, and a proof of how far it can be from the best. In the units of the sizes. */
export interface Enclosure {
  work: Work;
  /** Work for each machine, possibly out of reach, whose value no schedule beats. */
  bound: Work;
}

export interface Solution extends Enclosure {
  /** One byte for each job: its machine. */
  assignment: Uint8Array;
}

export function isOptimal(rules: Rules, { work, bound }: Enclosure): boolean {
  return !beats(rules, bound, work);
}

/** The bound that needs no search: the best split of the total, were every unit of it a job. */
export function perfectSplit(rules: Rules, total: bigint): Work {
  const totalSpeed = sum(rules.speeds);
  // Rounding costs each machine less than a unit, so these shares are within the best split's.
  const sure = max(0n, total - BigInt(rules.speeds.length));
  const shares = rules.speeds.map((speed) => (sure * speed) / totalSpeed);
  const loads = new Loads(rules, shares);
  while (loads.total < total) loads.add(greedyChoice(rules, loads, 1n), 1n);
  return loads.work();
}

/** The better schedule with the tighter bound. Ties go to the first. */
export function combine<A extends Enclosure, B extends Enclosure>(rules: Rules, first: A, second: B): A | B {
  const { bound } = beats(rules, second.bound, first.bound) ? first : second;
  return { ...(beats(rules, second.work, first.work) ? second : first), bound };
}
