import type { Budget } from '../../budget.js';
import type { PackingInstance, Pattern } from '../packing-instance.js';

export const NONE_LEFT = -1;
export const DEAD_END = -2;

/**
 * Fillings in flat arrays, numbered from the cheapest, and a stack of their numbers. Each depth of a
 * search has one stretch of the stack, in ascending order.
 */
export class PatternList {
  #stack: Int32Array;
  readonly #kindCount: number;
  readonly #patterns: Pattern[];
  readonly #costs: Float64Array;
  /** Where each filling's rows start in the next two arrays. */
  readonly #starts: Int32Array;
  readonly #rows: Int32Array;
  /** 1 for the first copy of a row in its filling, 2 for the second, and so on. */
  readonly #copies: Int32Array;
  /** One bit for each of the first 32 rows, and for each of the next 32. They settle most conflicts. */
  readonly #lowRows: Int32Array;
  readonly #highRows: Int32Array;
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

  /** Of the rows with copies `left`, the one in the fewest fillings of a stretch. */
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

  /** Moves the fillings with the row to the end of the topmost stretch, and returns where they start. */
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

  /** Copies to `top` the fillings of a stretch that are still possible, and returns the new top. */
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

function usedUpRows(left: Int32Array, from: number): number {
  let bits = 0;
  for (let row = from; row < Math.min(from + 32, left.length); row++) if (left[row] === 0) bits |= 1 << row;
  return bits;
}
