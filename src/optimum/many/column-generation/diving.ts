// A diving heuristic, which rounds the LP relaxation (lp-relaxation.ts) to a schedule. It gives one machine the
// pattern that the LP's solution uses most, solves the LP again for the remaining jobs and machines, and repeats.
// When the remaining LP has no solution, the dive has reached a dead end, and backtracks to try another pattern.
// ../packing-instance.ts defines patterns and rows.
import type { Budget } from '../../budget.js';
import type { PackingInstance, Pattern } from '../packing-instance.js';
import type { Random } from '../random.js';
import type { Steps } from '../interleaving.js';
import type { LpRelaxation } from './lp-relaxation.js';

/**
 * Up to this much is added at random to each pattern's LP value, which counts as at most 1, so that dives differ.
 * Raising it makes dives more varied, and less guided by the LP.
 */
const NOISE = 0.2;
/** The number of patterns tried at each depth. Raising it keeps the backtracking nearer to the bottom of the dive. */
const TRIES_PER_MACHINE = 3;
/** A dive gives up after this many dead ends. Raising it makes dives longer and fewer. */
const MAX_DEAD_ENDS = 30;

/** Returns the patterns of a schedule, or those of the deepest partial schedule if the dive fails. */
export function* dive(relaxation: LpRelaxation, random: Random, budget: Budget): Steps<Pattern[]> {
  const { instance } = relaxation;
  const left = instance.counts.slice();
  const [jobsLeft, machinesLeft] = [left.subarray(0, instance.kindCount), left.subarray(instance.kindCount)];
  const chosen: Pattern[] = [];
  let deepest: Pattern[] = [];
  // Patterns that have failed at this depth or an earlier one. They are not tried again further down.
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

  /** The patterns to try next, with the highest LP value first. */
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

/**
 * The LP's exchange columns let a pattern name a job or a machine that is used up. This replaces each such row by the
 * nearest available one with which the pattern still fits. Returns an empty pattern if that is impossible.
 */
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
    } else if (!isJob || sign < 0) return []; // A job may be left out only for min-max
  }
  return taken.sort((a, b) => a - b);
}
