// Builds a schedule from a list of patterns, or proves that the list contains none. ../packing-instance.ts defines
// patterns, rows and surplus. The task is an exact cover with multiplicities: choose patterns, possibly more than
// once, so that every row is used exactly as many times as its count.
//
// The search is depth-first. As in Knuth's Algorithm X, it branches on the row that occurs in the fewest remaining
// patterns. It also prunes by cost. A pattern's cost is its surplus, and the costs of a schedule's patterns add up to
// the surplus of the whole instance. That total is therefore an allowance, and a pattern that costs more than what is
// left of the allowance cannot be chosen.
import type { Budget } from '../../budget.js';
import type { PackingInstance, Pattern } from '../packing-instance.js';
import type { Steps } from '../interleaving.js';
import { DEAD_END, PatternList, NONE_LEFT } from './pattern-list.js';

/** The number of branches between yields. Raising it makes other methods wait longer for their next step. */
const BRANCHES_PER_STEP = 16;

/**
 * The number of pattern indices that all depths together may hold, which take 16 MB. Raising it uses more memory, and
 * makes the search give up less often.
 */
const MAX_INDICES = 1 << 22;
/** The search gives up beyond this many chosen patterns. Raising it risks overflowing the call stack. */
const MAX_DEPTH = 600;

/**
 * Returns the patterns of a schedule, null if it has proved that there is none, or undefined if it ran out of memory
 * or depth. `values` has a value for each row, and must give no pattern a negative surplus.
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

  /** Extends `chosen` to a full cover, using the patterns at positions [start, end) of the list's stack. */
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
        // The row must be covered again. Allow this pattern and later ones, but not those that were already tried, so
        // that no set of patterns is visited in two orders.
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
