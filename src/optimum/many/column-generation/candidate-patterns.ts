import type { Budget } from '../../budget.js';
import { firstIndex } from '../../first-index.js';
import type { Pattern } from '../packing-instance.js';
import type { Steps } from '../interleaving.js';
import type { Prices } from './pricing.js';

const NODES_PER_STEP = 64;

/**
 * Every filling that a schedule could need, or null if they have more than `most` rows in all. None may fall further
 * short of its group's gain than the margin, nor of its capacity than the slack that all have together.
 * A demand gets no job beyond those that meet it, so any job may also be left over, by the same two rules.
 */
export function* candidatePatterns(
  prices: Prices,
  maxEntries: number,
  budget: Budget,
): Steps<Pattern[] | null> {
  const { instance, table, values, margin } = prices;
  const { amounts, counts, kindCount, rowCount } = instance;
  const isMinMax = instance.sign > 0;
  const slack = instance.surplus(amounts);
  // The most weight that the jobs from each kind on can add.
  const heaviest = new Float64Array(kindCount + 1);
  for (let kind = kindCount - 1; kind >= 0 && isMinMax; kind--) {
    heaviest[kind] = heaviest[kind + 1]! + counts[kind]! * amounts[kind]!;
  }
  const overshoots = (room: number): boolean => (isMinMax ? room < 0 : room > slack);
  const patterns: Pattern[] = [];
  const jobs: number[] = [];
  let nodes = 0;
  let entries = 0;

  /** Adds jobs of kinds from `from` on, which must gain `need`. Returns false once there are too many fillings. */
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
      // The table answers only for what follows a larger job.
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
