// Targets turn both objectives into one yes-or-no question: can every machine meet its target?
//
// For an objective value V, a machine of speed v has this target:
// - for min-max a capacity, ⌊V·v⌋, which the machine's work must not exceed;
// - for max-min a demand, ⌈V·v⌉, which the machine's work must reach.
//
// For example, V = 3.5 on speeds 2, 1, 1 gives the capacities 7, 3, 3, or the demands 7, 4, 4. Targets are "tighter"
// if they are harder to meet, and "looser" if they are easier. To "refute" targets is to prove that no schedule meets
// them. Every list of targets comes from a single V, so of any two lists, one is at least as tight as the other on
// every machine.
import { type Fraction, fraction } from '../../scheduling/fraction.js';
import { ceilDiv, floorDiv } from '../../scheduling/integers.js';
import { type SchedulingModel, valueOf, type Work } from '../../scheduling/model.js';

/** One target for each machine, in units of job size. */
export type Targets = Work;

/**
 * 1 for capacities and −1 for demands. Multiplying by the sign turns a demand into a capacity, since work ≥ demand is
 * the same as −work ≤ −demand.
 */
export const signOf = ({ objective }: SchedulingModel): 1 | -1 => (objective === 'min-max' ? 1 : -1);

/** The targets that a schedule meets if and only if its objective value is the given one or better. */
export function targetsAt(
  { objective, speeds }: SchedulingModel,
  { numerator, denominator }: Fraction,
): Targets {
  const divide = objective === 'min-max' ? floorDiv : ceilDiv;
  return speeds.map((speed) => divide(numerator * speed, denominator));
}

/** The targets that a schedule meets if and only if it is strictly better than a schedule with this `work`. */
export function targetsBeating(model: SchedulingModel, work: Work): Targets {
  const { numerator, denominator } = valueOf(model, work);
  return model.speeds.map((speed) =>
    model.objective === 'min-max'
      ? floorDiv(numerator * speed - 1n, denominator)
      : (numerator * speed) / denominator + 1n,
  );
}

/** The tightest targets that are strictly looser than `targets`. */
export function nextLooser(model: SchedulingModel, targets: Targets): Targets {
  // Loosen every target by one unit. Of the values at which the machines get those targets, take the nearest, which
  // is the one that the opposite objective measures.
  const step = BigInt(signOf(model));
  const opposite: SchedulingModel = { ...model, objective: step > 0n ? 'max-min' : 'min-max' };
  const shifted = targets.map((target) => target + step);
  return targetsAt(model, valueOf(opposite, shifted));
}

/** Loosens the first machine's target by `amount`, and the other targets in proportion to their machines' speeds. */
export function loosened(model: SchedulingModel, targets: Targets, amount: bigint): Targets {
  const { numerator, denominator } = valueOf(model, targets);
  const speed = model.speeds[0]!;
  return targetsAt(
    model,
    fraction(numerator * speed + BigInt(signOf(model)) * amount * denominator, denominator * speed),
  );
}

/** The targets at the mean of two objective values. They are at least as loose as `tight`, and tighter than `loose`. */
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
