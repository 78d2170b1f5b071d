// Lists every pattern that a schedule could need, so that an exhaustive search of the list is a proof.
// ../packing-instance.ts defines patterns, and pricing.ts defines gains and the margin. Two rules exclude most
// patterns:
// - A pattern's gain cannot fall short of the best gain of its group by more than the margin, since the shortfalls of
//   a schedule's patterns add up to the margin. In integer programming this is called reduced-cost fixing.
// - A pattern cannot leave more room than the slack, which is the room that all machines leave together.
//
// The patterns are built depth-first, from the largest kind of job to the smallest, and the knapsack table prunes
// branches that cannot gain enough. For max-min, a pattern ends as soon as its demand is met. Jobs may then be left
// over, so a single job is a pattern too, if it passes the same two rules.
import type { Budget } from '../../budget.js';
import { firstIndex } from '../../first-index.js';
import type { Pattern } from '../packing-instance.js';
import type { Steps } from '../interleaving.js';
import type { Prices } from './pricing.js';

/** The number of search nodes between yields. Raising it makes other methods wait longer for their next step. */
const NODES_PER_STEP = 64;

/** Returns the patterns, or null if their lengths add up to more than `maxEntries`. */
export function* candidatePatterns(
  prices: Prices,
  maxEntries: number,
  budget: Budget,
): Steps<Pattern[] | null> {
  const { instance, table, values, margin } = prices;
  const { amounts, counts, kindCount, rowCount } = instance;
  const isMinMax = instance.sign > 0;
  const slack = instance.surplus(amounts);
  // heaviest[k] is the most weight that jobs of kind k and smaller can add. For max-min, weights are negative, so it
  // is 0.
  const heaviest = new Float64Array(kindCount + 1);
  for (let kind = kindCount - 1; kind >= 0 && isMinMax; kind--) {
    heaviest[kind] = heaviest[kind + 1]! + counts[kind]! * amounts[kind]!;
  }
  const overshoots = (room: number): boolean => (isMinMax ? room < 0 : room > slack);
  const patterns: Pattern[] = [];
  const jobs: number[] = [];
  let nodes = 0;
  let entries = 0;

  /**
   * Lists the patterns that extend `jobs` with kinds from `from` on, and gain at least `neededGain` more. Returns
   * false once there are too many patterns.
   */
  function* extend(group: number, from: number, room: number, neededGain: number): Steps<boolean> {
    if (++nodes % NODES_PER_STEP === 0) yield;
    budget.spend(250 + 10 * jobs.length);
    if (room >= 0 && room <= slack && neededGain <= 0 && instance.fits([...jobs, group])) {
      if ((entries += jobs.length + 1) > maxEntries) return false;
      patterns.push([...jobs, group]);
      if (!isMinMax) return true;
    }
    const first = firstIndex(from, kindCount, (kind) => !overshoots(room - amounts[kind]!));
    const { length } = jobs;
    for (let kind = first; kind < kindCount && room - heaviest[kind]! <= slack; kind++) {
      // The table is valid only for a machine that already holds a larger job.
      if (length > 0 && table.best(kind, room) < neededGain) break;
      for (let copies = 1; copies <= counts[kind]!; copies++) {
        budget.spend(100);
        const rest = room - copies * amounts[kind]!;
        const stillNeeded = neededGain - copies * values[kind]!;
        if (overshoots(rest)) break;
        jobs.push(kind);
        if (table.best(kind + 1, rest) >= stillNeeded && !(yield* extend(group, kind + 1, rest, stillNeeded)))
          return false;
        if (!isMinMax && rest >= 0 && instance.fits([...jobs, group])) break;
      }
      jobs.length = length;
    }
    return true;
  }

  for (let group = kindCount; group < rowCount; group++) {
    if (!(yield* extend(group, 0, amounts[group]!, values[group]! - margin))) return null;
  }
  for (let kind = 0; kind < kindCount && !isMinMax; kind++) {
    if (-amounts[kind]! <= slack && -values[kind]! <= margin) patterns.push([kind]);
  }
  return patterns;
}
