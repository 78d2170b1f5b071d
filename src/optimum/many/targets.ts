// Both objectives are one question: can every machine meet its target? For min-max a target is a
// capacity, and for max-min a demand. All targets here come from one objective value, so of any two
// lists one is at least as tight as the other on every machine.
import { type Fraction, fraction } from '../../scheduling/fraction.js';
import { ceilDiv, floorDiv } from '../../scheduling/integers.js';
import { type SchedulingModel, valueOf, type Work } from '../../scheduling/model.js';

export type Targets = Work;

/** Times this, a demand is a capacity too: work ≥ demand means −work ≤ −demand. */
export const signOf = ({ objective }: SchedulingModel): 1 | -1 => (objective === 'min-max' ? 1 : -1);

/** Met by just the schedules that reach the value. */
export function targetsAt(
  { objective, speeds }: SchedulingModel,
  { numerator, denominator }: Fraction,
): Targets {
  const divide = objective === 'min-max' ? floorDiv : ceilDiv;
  return speeds.map((speed) => divide(numerator * speed, denominator));
}

/** Met by just the schedules that beat this work. */
export function targetsBeating(model: SchedulingModel, work: Work): Targets {
  const { numerator, denominator } = valueOf(model, work);
  return model.speeds.map((speed) =>
    model.objective === 'min-max'
      ? floorDiv(numerator * speed - 1n, denominator)
      : (numerator * speed) / denominator + 1n,
  );
}

/** The tightest targets that are looser than these. */
export function nextLooser(model: SchedulingModel, targets: Targets): Targets {
  const step = BigInt(signOf(model));
  const opposite: SchedulingModel = { ...model, objective: step > 0n ? 'max-min' : 'min-max' };
  const shifted = targets.map((target) => target + step);
  return targetsAt(model, valueOf(opposite, shifted));
}

/** Looser by `amount` on the first machine, and in proportion on the others. */
export function loosened(model: SchedulingModel, targets: Targets, amount: bigint): Targets {
  const { numerator, denominator } = valueOf(model, targets);
  const speed = model.speeds[0]!;
  return targetsAt(
    model,
    fraction(numerator * speed + BigInt(signOf(model)) * amount * denominator, denominator * speed),
  );
}

/** At least as loose as `tight`, and tighter than `loose`. */
export function halfway(model: SchedulingModel, tight: Targets, loose: Targets): Targets {
  const [a, b] = [valueOf(model, tight), valueOf(model, loose)];
  return targetsAt(
    model,
    fraction(a.numerator * b.denominator + b.numerator * a.denominator, 2n * a.denominator * b.denominator),
  );
}

export function isTighter({ objective }: SchedulingModel, targets: Targets, other: Targets): boolean {
  return targets.some((target, i) => (objective === 'min-max' ? target < other[i]! : target > other[i]!));
}

export function tighterOf(model: SchedulingModel, targets: Targets, other: Targets): Targets {
  return isTighter(model, other, targets) ? other : targets;
}
