// The scheduling model: machines of given speeds, an objective, and the value of a schedule.
//
// A job has a *size*. The *work* on a machine is the total size of its jobs, and its *load* is that work divided by its
// speed, which is the time that it needs. The value of a schedule depends only on the work on each machine. Under the
// objective min-max it is the largest load, and lower is better. Under max-min it is the smallest load, and higher is
// better. All of this is exact: speeds and work are integers, and values are fractions.
import { type Decimal, nearestDouble } from './decimal.js';
import { type Fraction, fraction, greater, isLess, lesser } from './fraction.js';
import { gcd, max, min } from './integers.js';

export const OBJECTIVES = ['min-max', 'max-min'] as const;
export type Objective = (typeof OBJECTIVES)[number];

/** The total size on each machine. A machine is its index, in the order that the user gave. */
export type Work = readonly bigint[];

/** All that the policies and the solver need to know about a session. It has no names and no units. */
export interface SchedulingModel {
  objective: Objective;
  /** The speeds, scaled to whole numbers with no common divisor. */
  speeds: readonly bigint[];
  /** The machines, fastest first. Among equal speeds the later machine comes first. Every tie follows this order. */
  ranking: readonly number[];
  /** The worst ratio to the optimum that the user accepts from the policy `reserve`. Null for its default. */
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

/** The speeds in the order of `ranking`: v₁ ≥ v₂ ≥ … */
export function rankedSpeeds({ speeds, ranking }: SchedulingModel): bigint[] {
  return ranking.map((machine) => speeds[machine]!);
}

/** The fastest speed divided by the slowest. */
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

/** Whether `work` has a strictly better value than `other`. */
export function beats(model: SchedulingModel, work: Work, other: Work): boolean {
  const [ours, theirs] = [valueOf(model, work), valueOf(model, other)];
  return model.objective === 'min-max' ? isLess(ours, theirs) : isLess(theirs, ours);
}

/** How many times worse a schedule is than the best one. Null if that is infinite. */
export function ratioOf(model: SchedulingModel, achieved: Work, best: Work): number | null {
  const [ours, theirs] = onOneScale(model, achieved, best);
  if (ours === theirs) return 1;
  const [numerator, denominator] = model.objective === 'min-max' ? [ours, theirs] : [theirs, ours];
  return denominator === 0n ? null : nearestDouble(numerator, denominator);
}

/** The difference between the values of two schedules, divided by the larger value. */
export function gapBetween(model: SchedulingModel, work: Work, other: Work): number {
  const [a, b] = onOneScale(model, work, other);
  return nearestDouble(max(a, b) - min(a, b), max(a, b));
}

/** The values of two schedules, multiplied by a common denominator. */
function onOneScale(model: SchedulingModel, work: Work, other: Work): [bigint, bigint] {
  const [a, b] = [valueOf(model, work), valueOf(model, other)];
  return [a.numerator * b.denominator, b.numerator * a.denominator];
}
