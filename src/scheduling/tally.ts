import type { Decimal } from './decimal.js';
import { max } from './integers.js';
import { choose, policiesFor, type PolicyName } from './policies/index.js';
import { addTo, type Objective, type Pair, type Rules, type Side, split, type Work } from './rules.js';

/** All that must be remembered of a stream, in constant space. */
export interface Tally {
  work: Work;
  counts: Pair<number>;
  largest: Decimal;
  /** The work that each policy would have put on the slow machine, so that a result needs no replay. */
  slowWorkByPolicy: readonly (readonly [PolicyName, Decimal])[];
}

export function emptyTally(objective: Objective): Tally {
  return {
    work: { slow: 0n, fast: 0n },
    counts: { slow: 0, fast: 0 },
    largest: 0n,
    slowWorkByPolicy: policiesFor(objective).map((policy) => [policy, 0n]),
  };
}

export const jobCountOf = ({ counts }: Tally): number => counts.slow + counts.fast;
export const totalOf = ({ work }: Tally): Decimal => work.slow + work.fast;

/** Assigns one job. */
export function advance(
  policy: PolicyName,
  rules: Rules,
  before: Tally,
  { size, last }: { size: Decimal; last: boolean },
): { side: Side; tally: Tally } {
  const side = choose(policy, rules, before.work, size, last);
  const total = totalOf(before);
  const slowWorkByPolicy = before.slowWorkByPolicy.map(([rival, slowWork]) => {
    const choice = rival === policy ? side : choose(rival, rules, split(total, slowWork), size, last);
    return [rival, choice === 'slow' ? slowWork + size : slowWork] as const;
  });
  const { slow, fast } = before.counts;
  const counts = side === 'slow' ? { slow: slow + 1, fast } : { slow, fast: fast + 1 };
  const work = addTo(before.work, side, size);
  return { side, tally: { work, counts, largest: max(before.largest, size), slowWorkByPolicy } };
}
