import type { Budget } from '../../budget.js';
import type { PackingInstance, Pattern } from '../packing-instance.js';
import type { Random } from '../random.js';
import type { Steps } from '../interleaving.js';
import type { LpRelaxation } from './lp-relaxation.js';

/** Added to the values at random, so that no two dives are the same. */
const NOISE = 0.2;
const TRIES_PER_MACHINE = 3;
const MAX_DEAD_ENDS = 30;

/**
 * Seeks a schedule by giving one machine the filling that the relaxation uses most, solving again for
 * the rest, and so on. At a dead end it backs up and tries another filling, a few times.
 * Returns the fillings of a schedule, or else of the deepest dead end.
 */
export function* dive(relaxation: LpRelaxation, random: Random, budget: Budget): Steps<Pattern[]> {
  const { instance } = relaxation;
  const left = instance.counts.slice();
  const [jobsLeft, machinesLeft] = [left.subarray(0, instance.kindCount), left.subarray(instance.kindCount)];
  const chosen: Pattern[] = [];
  let deepest: Pattern[] = [];
  const failed = new Set<string>();
  let deadEnds = 0;

  function* descend(): Steps<boolean> {
    if (chosen.length > deepest.length) deepest = [...chosen];
    if (!(instance.sign > 0 ? jobsLeft : machinesLeft).some(Boolean)) return true;
    const isFeasible = machinesLeft.some(Boolean) && (yield* relaxation.isFeasible(left));
    const patterns = isFeasible ? mostUsed() : [];
    if (patterns.length === 0) deadEnds++;
    for (const pattern of patterns) {
      for (const row of pattern) left[row]!--;
      chosen.push(pattern);
      if (yield* descend()) return true;
      if (deadEnds > MAX_DEAD_ENDS) return false;
      chosen.pop();
      for (const row of pattern) left[row]!++;
      failed.add(pattern.join());
    }
    for (const pattern of patterns) failed.delete(pattern.join());
    return false;
  }

  function mostUsed(): Pattern[] {
    const used = relaxation.solution();
    for (const { label } of used) budget.spend(1500 + 100 * label.length);
    return used
      .map(({ label, value }) => ({
        label,
        score: Math.min(1, value) + NOISE * random.fraction(),
      }))
      .sort((a, b) => b.score - a.score)
      .map(({ label }) => withSubstitutes(instance, label, left))
      .filter((pattern) => pattern.length > 1 && !failed.has(pattern.join()))
      .slice(0, TRIES_PER_MACHINE);
  }

  return (yield* descend()) ? chosen : deepest;
}

/** Replaces a job or a machine that is used up by the nearest one that fits as well. Empty if there is none. */
function withSubstitutes(
  { kindCount, rowCount, sign }: PackingInstance,
  pattern: Pattern,
  counts: Int32Array,
): Pattern {
  const left = counts.slice();
  const taken: number[] = [];
  for (let row of pattern) {
    const isJob = row < kindCount;
    const [from, to, step] = isJob ? [0, kindCount, sign] : [kindCount, rowCount, -sign];
    while (row >= from && row < to && left[row] === 0) row += step;
    if (row >= from && row < to) {
      left[row]!--;
      taken.push(row);
    } else if (!isJob || sign < 0) return []; // Only a capacity can do without one of its jobs
  }
  return taken.sort((a, b) => a - b);
}
