// What a policy saw when a job arrived at two machines, in the paper's notation.
import type { Job, Session } from '../api.js';
import type { Pair, Quantity } from './inequality.js';

export interface Arrival {
  wentSlow: boolean;
  /** Each pair has the fast machine on the left. */
  loads: Pair;
  finishes: Pair;
  /** The fast machine's work with the job, and a share of all the work. */
  cap: (share: number) => Pair;
}

function sum(meaning: string, formula: string, ...terms: number[]): Quantity {
  return {
    meaning,
    formula,
    working: (show) => terms.map((term) => show(term)).join(' + '),
    value: terms.reduce((a, b) => a + b),
  };
}

export function times(
  letter: string,
  factor: number,
  { meaning, formula, working, value }: Quantity,
): Quantity {
  return {
    meaning: `${letter} × ${meaning}`,
    formula: `${letter}(${formula})`,
    working: (show) => `${show(factor)} × (${working(show)})`,
    value: factor * value,
  };
}

export function arrivalOf({ machines }: Session, { machine, size, start, loads }: Job): Arrival {
  // Of equal machines, the later one counts as fast.
  const [slow, fast] = machines[0]!.speed > machines[1]!.speed ? [1, 0] : [0, 1];
  const [v1, v2] = [machines[slow]!.speed, machines[fast]!.speed];
  const wentSlow = machines[slow]!.name === machine;
  const [m1, m2] = wentSlow ? [start, loads![fast]!] : [loads![slow]!, start];
  return {
    wentSlow,
    loads: [sum('load of the fast machine', 'M₂', m2), sum('load of the slow machine', 'M₁', m1)],
    finishes: [
      sum('finish on the fast machine', 'M₂ + p', m2, size / v2),
      sum('finish on the slow machine', 'M₁ + sp', m1, size / v1),
    ],
    cap: (share) => [
      sum('work on the fast machine', 'W₂ + size', m2 * v2, size),
      times('θ', share, sum('all the work', 'W + size', m1 * v1 + m2 * v2, size)),
    ],
  };
}
