import { beats, type Rules, split } from './rules.js';

/** The value of a schedule, and a proof of how far it can be from the best. In the units of the sizes. */
export interface Enclosure {
  total: bigint;
  slowWork: bigint;
  /** No schedule is better than one with this much work on the slow machine would be. */
  boundSlowWork: bigint;
}

export interface Solution extends Enclosure {
  /** One byte for each job: 1 if it is on the slow machine. */
  onSlow: Uint8Array;
}

export function isOptimal(rules: Rules, { total, slowWork, boundSlowWork }: Enclosure): boolean {
  return !beats(rules, split(total, boundSlowWork), split(total, slowWork));
}

/** The better schedule with the tighter bound. Ties go to the first. */
export function combine<A extends Enclosure, B extends Enclosure>(rules: Rules, first: A, second: B): A | B {
  const secondBeats = (key: 'slowWork' | 'boundSlowWork'): boolean =>
    beats(rules, split(first.total, second[key]), split(first.total, first[key]));
  const { boundSlowWork } = secondBeats('boundSlowWork') ? first : second;
  return { ...(secondBeats('slowWork') ? second : first), boundSlowWork };
}
