import type { Budget } from '../../budget.js';
import type { PackingInstance, Pattern } from '../packing-instance.js';
import type { Steps } from '../interleaving.js';
import { DEAD_END, PatternList, NONE_LEFT } from './pattern-list.js';

const BRANCHES_PER_STEP = 16;

/** All depths together may hold this many indices, which is 16 MB. */
const MAX_INDICES = 1 << 22;
/** Each depth also takes a frame of the call stack. */
const MAX_DEPTH = 600;

/**
 * Picks fillings from a list so that they use up every row's count, and branches on the row with the fewest
 * fillings left. `values` must give no filling a negative surplus: the whole surplus is then an allowance
 * that the fillings draw on. Null proves that no choice will do. Undefined means that memory ran out.
 */
export function* coverExactly(
  instance: PackingInstance,
  patterns: readonly Pattern[],
  values: Float64Array,
  budget: Budget,
): Steps<Pattern[] | null | undefined> {
  const list = new PatternList(instance, patterns, values, budget);
  const left = instance.counts.slice();
  const chosen: Pattern[] = [];
  let branchCount = 0;

  /** The fillings still in play are those of the list's stack from `start` to `end`. */
  function* extend(start: number, end: number, allowance: number): Steps<boolean | undefined> {
    const row = list.scarcestRow(start, end, left, allowance);
    if (row === NONE_LEFT || row === DEAD_END) return row === NONE_LEFT;
    if (2 * end - start > MAX_INDICES || chosen.length > MAX_DEPTH) return undefined;
    const middle = list.moveToEnd(start, end, row);
    for (let branch = middle; branch < end; branch++) {
      if (++branchCount % BRANCHES_PER_STEP === 0) yield;
      const pattern = list.patternAt(branch);
      const rest = allowance - list.costAt(branch);
      for (const used of pattern) left[used]!--;
      chosen.push(pattern);
      let top = list.copyUsable(start, middle, end, left, rest);
      if (left[row]! > 0) {
        // The row's other copies may take this filling again or a later one, but none that has been tried.
        top = list.copyUsable(branch, end, top, left, rest);
        list.sort(end, top);
      }
      const found = yield* extend(end, top, rest);
      if (found !== false) return found;
      chosen.pop();
      for (const used of pattern) left[used]!++;
    }
    return false;
  }

  const found = yield* extend(0, patterns.length, instance.surplus(values));
  if (found === undefined) return undefined;
  return found ? chosen : null;
}
