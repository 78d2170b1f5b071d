// Both objectives are one question: can every machine meet its target? For min-max a target is a
// capacity, and for max-min a demand. All targets here come from one objective value, so of any two
// lists one is at least as tight as the other on every machine.
import { type Fraction, fraction } from '../../scheduling/fraction.js';
import { ceilDiv, floorDiv } from '../../scheduling/integers.js';
import { type Rules, valueOf, type Work } from '../../scheduling/model.js';

export type Targets = Work;

/** Times this, a demand is a capacity too: work ≥ demand means −work ≤ −demand. */
export const signOf = ({ objective }: Rules): 1 | -1 => (objective === 'min-max' ? 1 : -1);

/** Met by just the schedules that reach the value. */
export function targetsAt({ objective, speeds }: Rules, { above, below }: Fraction): Targets {
  const divide = objective === 'min-max' ? floorDiv : ceilDiv;
  return speeds.map((speed) => divide(above * speed, below));
}

/** Met by just the schedules that beat this work. */
export function targetsBeating(rules: Rules, work: Work): Targets {
  const { above, below } = valueOf(rules, work);
  return rules.speeds.map((speed) =>
    rules.objective === 'min-max' ? floorDiv(above * speed - 1n, below) : (above * speed) / below + 1n,
  );
}

/** The tightest targets that are looser than these. */
export function nextLooser(rules: Rules, targets: Targets): Targets {
  const step = BigInt(signOf(rules));
  const opposite: Rules = { ...rules, objective: step > 0n ? 'max-min' : 'min-max' };
  const eased = targets.map((target) => target + step);
  return targetsAt(rules, valueOf(opposite, eased));
}

/** Looser by `amount` on the first machine, and in proportion on the others. */
export function loosened(rules: Rules, targets: Targets, amount: bigint): Targets {
  const { above, below } = valueOf(rules, targets);
  const speed = rules.speeds[0]!;
  return targetsAt(rules, fraction(above * speed + BigInt(signOf(rules)) * amount * below, below * speed));
}

/** At least as loose as `tight`, and tighter than `loose`. */
export function halfway(rules: Rules, tight: Targets, loose: Targets): Targets {
  const [a, b] = [valueOf(rules, tight), valueOf(rules, loose)];
  return targetsAt(rules, fraction(a.above * b.below + b.above * a.below, 2n * a.below * b.below));
}

export function isTighter({ objective }: Rules, targets: Targets, other: Targets): boolean {
  return targets.some((target, i) => (objective === 'min-max' ? target < other[i]! : target > other[i]!));
}

export function tighterOf(rules: Rules, targets: Targets, other: Targets): Targets {
  return isTighter(rules, other, targets) ? other : targets;
}
