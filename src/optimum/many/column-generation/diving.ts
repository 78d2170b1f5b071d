import type { Budget } from '../../budget.js';
import type { Decision, Filling } from '../packing-instance.js';
import type { Random } from '../random.js';
import type { Steps } from '../interleaving.js';
import type { Relaxation } from './lp-relaxation.js';

/** Added to the values at random, so that no two dives are the same. */
const NOISE = 0.2;
const TRIES_PER_MACHINE = 3;
const MAX_DEAD_ENDS = 30;

/**
 * Seeks a schedule by giving one machine the filling that the relaxation uses most, solving again for
 * the rest, and so on. At a dead end it backs up and tries another filling, a few times.
 * Returns the fillings of a schedule, or else of the deepest dead end.
 */
export function* dive(relaxation: Relaxation, random: Random, budget: Budget): Steps<Filling[]> {
  const { decision } = relaxation;
  const left = decision.counts.slice();
  const [jobsLeft, machinesLeft] = [left.subarray(0, decision.kinds), left.subarray(decision.kinds)];
  const chosen: Filling[] = [];
  let deepest: Filling[] = [];
  const failed = new Set<string>();
  let deadEnds = 0;

  function* descend(): Steps<boolean> {
    if (chosen.length > deepest.length) deepest = [...chosen];
    if (!(decision.sign > 0 ? jobsLeft : machinesLeft).some(Boolean)) return true;
    const isFeasible = machinesLeft.some(Boolean) && (yield* relaxation.isFeasible(left));
    const fillings = isFeasible ? mostUsed() : [];
    if (fillings.length === 0) deadEnds++;
    for (const filling of fillings) {
      for (const row of filling) left[row]!--;
      chosen.push(filling);
      if (yield* descend()) return true;
      if (deadEnds > MAX_DEAD_ENDS) return false;
      chosen.pop();
      for (const row of filling) left[row]!++;
      failed.add(filling.join());
    }
    for (const filling of fillings) failed.delete(filling.join());
    return false;
  }

  function mostUsed(): Filling[] {
    const used = relaxation.solution();
    for (const { label } of used) budget.spend(1500 + 100 * label.length);
    return used
      .map(({ label, value }) => ({
        label,
        score: Math.min(1, value) + NOISE * random.fraction(),
      }))
      .sort((a, b) => b.score - a.score)
      .map(({ label }) => withStandIns(decision, label, left))
      .filter((filling) => filling.length > 1 && !failed.has(filling.join()))
      .slice(0, TRIES_PER_MACHINE);
  }

  return (yield* descend()) ? chosen : deepest;
}

/** Replaces a job or a machine that is used up by the nearest one that fits as well. Empty if there is none. */
function withStandIns({ kinds, rows, sign }: Decision, filling: Filling, counts: Int32Array): Filling {
  const left = counts.slice();
  const taken: number[] = [];
  for (let row of filling) {
    const isJob = row < kinds;
    const [from, to, step] = isJob ? [0, kinds, sign] : [kinds, rows, -sign];
    while (row >= from && row < to && left[row] === 0) row += step;
    if (row >= from && row < to) {
      left[row]!--;
      taken.push(row);
    } else if (!isJob || sign < 0) return []; // Only a capacity can do without one of its jobs
  }
  return taken.sort((a, b) => a - b);
}
