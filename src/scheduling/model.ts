// The model: machines of given speeds, an objective, and what a schedule is worth.
import { type Decimal, nearestDouble } from './decimal.js';
import { type Fraction, fraction, greater, isLess, lesser } from './fraction.js';
import { gcd, max, min } from './integers.js';

export const OBJECTIVES = ['min-max', 'max-min'] as const;
export type Objective = (typeof OBJECTIVES)[number];

/** The total size on each machine. A machine is its index, in the order that the user gave. */
export type Work = readonly bigint[];

/** All that the theory needs to know. */
export interface SchedulingModel {
  objective: Objective;
  /** Whole numbers with no common divisor. */
  speeds: readonly bigint[];
  /** The machines, fastest first. Of equal ones the later ranks first, and every tie goes by this order. */
  ranking: readonly number[];
  /** The worst ratio that `reserve` may have. Null for its default. */
  maxRatio: Decimal | null;
  /** The user's α for the policy `alpha`. Null for the paper's. */
  alpha: Decimal | null;
}

/** What a user may set to tune a policy. */
export type Tuning = Pick<SchedulingModel, 'maxRatio' | 'alpha'>;

export function modelFor(
  objective: Objective,
  speeds: readonly bigint[],
  { maxRatio = null, alpha = null }: Partial<Tuning> = {},
): SchedulingModel {
  const common = speeds.reduce(gcd);
  const ranking = speeds.map((_, i) => i).sort((a, b) => Number(speeds[b]! - speeds[a]!) || b - a);
  return { objective, speeds: speeds.map((speed) => speed / common), ranking, maxRatio, alpha };
}

/** v₁ ≥ v₂ ≥ … */
export function rankedSpeeds({ speeds, ranking }: SchedulingModel): bigint[] {
  return ranking.map((machine) => speeds[machine]!);
}

/** The fastest speed over the slowest. */
export function speedRatioOf({ speeds }: SchedulingModel): number {
  return nearestDouble(speeds.reduce(max), speeds.reduce(min));
}

export function noWork({ speeds }: SchedulingModel): bigint[] {
  return speeds.map(() => 0n);
}

/** The objective value of a schedule: the largest load, or the smallest. */
export function valueOf({ objective, speeds }: SchedulingModel, work: Work): Fraction {
  const loads = work.map((amount, machine) => fraction(amount, speeds[machine]!));
  return loads.reduce(objective === 'min-max' ? greater : lesser);
}

export function beats(model: SchedulingModel, work: Work, other: Work): boolean {
  const [ours, theirs] = [valueOf(model, work), valueOf(model, other)];
  return model.objective === 'min-max' ? isLess(ours, theirs) : isLess(theirs, ours);
}

/** How many times worse a schedule is than the best one; null when that is unbounded. */
export function ratioOf(model: SchedulingModel, achieved: Work, best: Work): number | null {
  const [ours, theirs] = onOneScale(model, achieved, best);
  if (ours === theirs) return 1;
  const [numerator, denominator] = model.objective === 'min-max' ? [ours, theirs] : [theirs, ours];
  return denominator === 0n ? null : nearestDouble(numerator, denominator);
}

/** The distance between the values of two schedules, over the larger. */
export function gapBetween(model: SchedulingModel, work: Work, other: Work): number {
  const [a, b] = onOneScale(model, work, other);
  return nearestDouble(max(a, b) - min(a, b), max(a, b));
}

function onOneScale(model: SchedulingModel, work: Work, other: Work): [bigint, bigint] {
  const [a, b] = [valueOf(model, work), valueOf(model, other)];
  return [a.numerator * b.denominator, b.numerator * a.denominator];
}
