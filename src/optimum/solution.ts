import { beats, type Rules, split } from '../scheduling/rules.js';

/** A schedule, and a proof of how far it can be from the best. Amounts are in the units of the sizes. */
export interface Solution {
  total: bigint;
  /** One byte for each job: 1 if it is on the slow machine. */
  onSlow: Uint8Array;
  slowWork: bigint;
  /** No schedule is better than one with this much work on the slow machine would be. */
  boundSlowWork: bigint;
}

export function isOptimal(
  rules: Rules,
  { total, slowWork, boundSlowWork }: Omit<Solution, 'onSlow'>,
): boolean {
  return !beats(rules, split(total, boundSlowWork), split(total, slowWork));
}

/** The better schedule with the tighter bound. Ties go to the first. */
export function combine(rules: Rules, first: Solution, second: Solution): Solution {
  const secondBeats = (key: 'slowWork' | 'boundSlowWork'): boolean =>
    beats(rules, split(first.total, second[key]), split(first.total, first[key]));
  const { boundSlowWork } = secondBeats('boundSlowWork') ? first : second;
  return { ...(secondBeats('slowWork') ? second : first), boundSlowWork };
}
