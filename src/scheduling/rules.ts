import { nearestDouble } from './decimal.js';
import { gcd, max, min } from './integers.js';

export const OBJECTIVES = ['min-max', 'max-min'] as const;
export type Objective = (typeof OBJECTIVES)[number];

export type Side = 'slow' | 'fast';
export type Pair<T> = Readonly<Record<Side, T>>;

/** The total size on each machine. */
export type Work = Pair<bigint>;

/**
 * All that the theory needs to know. The speed ratio is s = pace.slow / pace.fast in lowest terms:
 * a unit of work takes `pace[side]` ticks, so every load is a whole number of ticks.
 */
export interface Rules {
  objective: Objective;
  pace: Pair<bigint>;
}

export function rulesFor(objective: Objective, speeds: Pair<bigint>): Rules {
  const common = gcd(speeds.slow, speeds.fast);
  return { objective, pace: { slow: speeds.fast / common, fast: speeds.slow / common } };
}

export function speedRatioOf({ pace }: Rules): number {
  return nearestDouble(pace.slow, pace.fast);
}

export function addTo(work: Work, side: Side, size: bigint): Work {
  return side === 'slow'
    ? { slow: work.slow + size, fast: work.fast }
    : { slow: work.slow, fast: work.fast + size };
}

export function split(total: bigint, slow: bigint): Work {
  return { slow, fast: total - slow };
}

/** The objective value of two loads: the makespan, or the smaller load. */
export function valueOfLoads(objective: Objective, m1: bigint, m2: bigint): bigint {
  return objective === 'min-max' ? max(m1, m2) : min(m1, m2);
}

/** The objective value of a schedule, in ticks. */
export function valueOf({ objective, pace }: Rules, work: Work): bigint {
  return valueOfLoads(objective, work.slow * pace.slow, work.fast * pace.fast);
}

export function isBetter(objective: Objective, value: bigint, other: bigint): boolean {
  return objective === 'min-max' ? value < other : value > other;
}

export function beats(rules: Rules, work: Work, other: Work): boolean {
  return isBetter(rules.objective, valueOf(rules, work), valueOf(rules, other));
}

/** How many times worse a schedule is than the best one; null when that is unbounded. */
export function ratioOf(rules: Rules, achieved: Work, best: Work): number | null {
  const [ours, theirs] = [valueOf(rules, achieved), valueOf(rules, best)];
  if (ours === theirs) return 1;
  const [above, below] = rules.objective === 'min-max' ? [ours, theirs] : [theirs, ours];
  return below === 0n ? null : nearestDouble(above, below);
}

/** The distance between two values, over the larger. */
export function gapBetween(a: bigint, b: bigint): number {
  return nearestDouble(max(a, b) - min(a, b), max(a, b));
}
