import type { Budget } from '../../budget.js';
import { firstIndex } from '../../first-index.js';
import type { Filling } from '../packing-instance.js';
import type { Steps } from '../interleaving.js';
import type { Prices } from './pricing.js';

const NODES_PER_TURN = 64;

/**
 * Every filling that a schedule could need, or null if they have more than `most` rows in all. None may fall further
 * short of its group's gain than the margin, nor of its capacity than the slack that all have together.
 * A demand gets no job beyond those that meet it, so any job may also be left over, by the same two rules.
 */
export function* usableFillings(prices: Prices, most: number, budget: Budget): Steps<Filling[] | null> {
  const { decision, table, values, margin } = prices;
  const { amounts, counts, kinds, rows } = decision;
  const packs = decision.sign > 0;
  const slack = decision.surplus(amounts);
  // The most weight that the jobs from each kind on can add.
  const heaviest = new Float64Array(kinds + 1);
  for (let kind = kinds - 1; kind >= 0 && packs; kind--) {
    heaviest[kind] = heaviest[kind + 1]! + counts[kind]! * amounts[kind]!;
  }
  const overshoots = (room: number): boolean => (packs ? room < 0 : room > slack);
  const fillings: Filling[] = [];
  const jobs: number[] = [];
  let nodes = 0;
  let entries = 0;

  /** Adds jobs of kinds from `from` on, which must gain `need`. Returns false once there are too many fillings. */
  function* extend(group: number, from: number, room: number, need: number): Steps<boolean> {
    if (++nodes % NODES_PER_TURN === 0) yield;
    budget.spend(250 + 10 * jobs.length);
    if (room >= 0 && room <= slack && need <= 0 && decision.fits([...jobs, group])) {
      if ((entries += jobs.length + 1) > most) return false;
      fillings.push([...jobs, group]);
      if (!packs) return true;
    }
    const first = firstIndex(from, kinds, (kind) => !overshoots(room - amounts[kind]!));
    const { length } = jobs;
    for (let kind = first; kind < kinds && room - heaviest[kind]! <= slack; kind++) {
      // The table answers only for what follows a larger job.
      if (length > 0 && table.best(kind, room) < need) break;
      for (let copies = 1; copies <= counts[kind]!; copies++) {
        budget.spend(100);
        const rest = room - copies * amounts[kind]!;
        const lack = need - copies * values[kind]!;
        if (overshoots(rest)) break;
        jobs.push(kind);
        if (table.best(kind + 1, rest) >= lack && !(yield* extend(group, kind + 1, rest, lack))) return false;
        if (!packs && rest >= 0 && decision.fits([...jobs, group])) break;
      }
      jobs.length = length;
    }
    return true;
  }

  for (let group = kinds; group < rows; group++) {
    if (!(yield* extend(group, 0, amounts[group]!, values[group]! - margin))) return null;
  }
  for (let kind = 0; kind < kinds && !packs; kind++) {
    if (-amounts[kind]! <= slack && -values[kind]! <= margin) fillings.push([kind]);
  }
  return fillings;
}
