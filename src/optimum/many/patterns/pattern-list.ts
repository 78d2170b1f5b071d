// The data structure behind the search in exact-cover.ts, which explains costs and the allowance.
// ../packing-instance.ts defines patterns and rows.
//
// The patterns are numbered from the cheapest, and stored in flat typed arrays for speed. A stack of pattern numbers
// holds the candidates at every depth of the search. Each depth owns one range [start, end) of the stack, in
// ascending order, and copies the candidates that survive a choice into a new range above its own. A "position" is a
// place in the stack, and an "index" is a pattern's number.
import type { Budget } from '../../budget.js';
import type { PackingInstance, Pattern } from '../packing-instance.js';

/** A result of `scarcestRow`: every row is fully covered. */
export const NONE_LEFT = -1;
/** A result of `scarcestRow`: the candidates cannot complete the cover. */
export const DEAD_END = -2;

export class PatternList {
  #stack: Int32Array;
  readonly #kindCount: number;
  readonly #patterns: Pattern[];
  readonly #costs: Float64Array;
  /** For each pattern, the offset of its entries in `#rows` and `#copies`. */
  readonly #starts: Int32Array;
  readonly #rows: Int32Array;
  /** For each entry: 1 if it is the first copy of its row in the pattern, 2 if it is the second, and so on. */
  readonly #copies: Int32Array;
  /** For each pattern, bit masks of the rows it uses among 0–31 and 32–63. They detect most conflicts quickly. */
  readonly #lowRows: Int32Array;
  readonly #highRows: Int32Array;
  /** Scratch space of `scarcestRow`: how often each row occurs, and the cost of the cheapest pattern that has it. */
  readonly #tally: Int32Array;
  readonly #cheapest: Float64Array;

  constructor(
    instance: PackingInstance,
    patterns: readonly Pattern[],
    values: Float64Array,
    private readonly budget: Budget,
  ) {
    const count = patterns.length;
    const entries = patterns.reduce((total, { length }) => total + length, 0);
    budget.spend(5000 + 800 * count + 30 * entries);
    const costs = patterns.map((pattern) => instance.surplusOf(values, pattern));
    const order = Array.from(patterns.keys()).sort((a, b) => costs[a]! - costs[b]!);
    this.#stack = Int32Array.from(patterns.keys());
    this.#kindCount = instance.kindCount;
    this.#patterns = order.map((index) => patterns[index]!);
    this.#costs = Float64Array.from(order, (index) => costs[index]!);
    this.#starts = new Int32Array(count + 1);
    this.#rows = new Int32Array(entries);
    this.#copies = new Int32Array(entries);
    this.#lowRows = new Int32Array(count);
    this.#highRows = new Int32Array(count);
    this.#tally = new Int32Array(instance.rowCount);
    this.#cheapest = new Float64Array(instance.rowCount);
    let end = 0;
    this.#patterns.forEach((pattern, index) => {
      pattern.forEach((row, i) => {
        this.#copies[end] = i > 0 && row === pattern[i - 1] ? this.#copies[end - 1]! + 1 : 1;
        this.#rows[end++] = row;
        if (row < 64) (row < 32 ? this.#lowRows : this.#highRows)[index]! |= 1 << row;
      });
      this.#starts[index + 1] = end;
    });
  }

  patternAt(position: number): Pattern {
    return this.#patterns[this.#stack[position]!]!;
  }

  costAt(position: number): number {
    return this.#costs[this.#stack[position]!]!;
  }

  /**
   * Of the rows that still have copies `left` to cover, returns the one that occurs least often in a range. Returns
   * DEAD_END if such a row does not occur at all, or if the cheapest patterns of the remaining machines already cost
   * more than the allowance.
   */
  scarcestRow(start: number, end: number, left: Int32Array, allowance: number): number {
    const [stack, starts, rows, cheapest] = [this.#stack, this.#starts, this.#rows, this.#cheapest];
    const tally = this.#tally.fill(0);
    let work = 200 + 3 * left.length;
    for (let position = start; position < end; position++) {
      const index = stack[position]!;
      for (let at = starts[index]!, stop = starts[index + 1]!; at < stop; at++, work += 5) {
        if (tally[rows[at]!]!++ === 0) cheapest[rows[at]!] = this.#costs[index]!;
      }
    }
    this.budget.spend(work);
    let scarcest = NONE_LEFT;
    let minCost = 0;
    for (let row = 0; row < left.length; row++) {
      if (left[row] === 0) continue;
      if (tally[row] === 0) return DEAD_END;
      if (row >= this.#kindCount) minCost += left[row]! * cheapest[row]!;
      if (scarcest === NONE_LEFT || tally[row]! < tally[scarcest]!) scarcest = row;
    }
    return minCost > allowance ? DEAD_END : scarcest;
  }

  /** Moves the patterns that contain `row` to the end of the topmost range, and returns the position of the first. */
  moveToEnd(start: number, end: number, row: number): number {
    this.budget.spend(100 + 20 * (end - start));
    if (this.#stack.length < 2 * end - start) {
      const grown = new Int32Array(2 * end);
      grown.set(this.#stack);
      this.#stack = grown;
    }
    const [stack, starts, rows] = [this.#stack, this.#starts, this.#rows];
    let [without, including] = [start, end];
    for (let position = start; position < end; position++) {
      const index = stack[position]!;
      let at = starts[index]!;
      const stop = starts[index + 1]!;
      while (at < stop && rows[at] !== row) at++;
      stack[at < stop ? including++ : without++] = index;
    }
    stack.copyWithin(without, end, including);
    return without;
  }

  /**
   * Copies to position `top` the patterns of a range that need no more than the rows `left` and the allowance.
   * Returns the position after the last copy.
   */
  copyUsable(start: number, end: number, top: number, left: Int32Array, allowance: number): number {
    const [stack, costs, lowRows, highRows] = [this.#stack, this.#costs, this.#lowRows, this.#highRows];
    const [starts, rows, copies] = [this.#starts, this.#rows, this.#copies];
    const [lowUsedUp, highUsedUp] = [usedUpRows(left, 0), usedUpRows(left, 32)];
    let position = start;
    for (; position < end; position++) {
      const index = stack[position]!;
      if (costs[index]! > allowance) break;
      if ((lowRows[index]! & lowUsedUp) | (highRows[index]! & highUsedUp)) continue;
      let at = starts[index]!;
      const stop = starts[index + 1]!;
      while (at < stop && copies[at]! <= left[rows[at]!]!) at++;
      if (at === stop) stack[top++] = index;
    }
    this.budget.spend(300 + (left.length > 64 ? 15 : 5) * (position - start));
    return top;
  }

  sort(start: number, end: number): void {
    this.budget.spend(200 + 30 * (end - start));
    this.#stack.subarray(start, end).sort();
  }
}

/** A bit mask of the rows, among the 32 that start at `from`, that have no copies left. */
function usedUpRows(left: Int32Array, from: number): number {
  let bits = 0;
  for (let row = from; row < Math.min(from + 32, left.length); row++) if (left[row] === 0) bits |= 1 << row;
  return bits;
}
