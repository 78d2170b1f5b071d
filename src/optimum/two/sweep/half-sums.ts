// Lists the subset sums of one half of the items, a range at a time, for a meet-in-the-middle search (sweep.ts).
//
// A half can have 2³⁶ sums, too many to store. As in the algorithm of Schroeppel and Shamir, its items are split
// again into two groups, and only the sorted subset sums of each group are stored. Call those the rows and the
// columns: every sum of the half is one row plus one column. Within a row, the sums that fall in a range (a slab) are
// consecutive columns. There are few rows and many columns, so that these runs are long and read memory in order.
import type { Budget } from '../../budget.js';
import { firstIndex } from '../../first-index.js';
import type { Slab } from './slab.js';
import { totalOf, varianceOf } from './cut.js';
import { listSums, type SumList } from './sum-list.js';

/** 20 items give 2²⁰ columns, which take 12 MB. Each item more doubles that. */
const MAX_COLUMN_ITEMS = 20;
/** Row indices are stored in 16 bits, so this cannot be raised. */
const MAX_ROW_ITEMS = 16;
export const MAX_HALF_ITEMS = MAX_COLUMN_ITEMS + MAX_ROW_ITEMS;

/** Whether successive slabs move towards larger sums (1) or smaller sums (−1). */
export type Direction = 1 | -1;

export class HalfSums {
  readonly total: number;
  /** The variance of the sum of a random subset of the items. */
  readonly variance: number;
  readonly rowCount: number;
  readonly sumCount: number;
  readonly #columnItems: number;
  readonly #rows: SumList;
  readonly #columns: SumList;
  /**
   * For each direction and row, the first column whose sum is at or above the boundary where the last slab ended. The
   * next slab usually starts at that boundary, so it needs no binary search.
   */
  readonly #cursors: Record<Direction, Int32Array>;

  /** `exact` says that the items were not rounded, so that subsets with equal sums need to be listed only once. */
  constructor(items: readonly number[], exact: boolean, budget: Budget) {
    this.#columnItems = Math.min(MAX_COLUMN_ITEMS, Math.ceil(0.62 * items.length));
    this.#columns = listSums(items.slice(0, this.#columnItems), exact, budget);
    this.#rows = listSums(items.slice(this.#columnItems), exact, budget);
    this.rowCount = this.#rows.count;
    this.sumCount = this.rowCount * this.#columns.count;
    this.total = totalOf(items);
    this.variance = varianceOf(items);
    const start = (): Int32Array => new Int32Array(this.rowCount).fill(1);
    this.#cursors = { [1]: start(), [-1]: start() };
  }

  /** Fills `slab` with the sums in [from, to). Returns false if it was too small to hold them all. */
  collect(from: number, to: number, direction: Direction, slab: Slab): boolean {
    const { sums, rows, columns } = slab;
    const rowSums = this.#rows.sums;
    const columnSums = this.#columns.sums;
    const cursors = this.#cursors[direction];
    // Going down, the first column to read is the one just below the cursor.
    const cursorOffset = direction > 0 ? 0 : 1;
    let count = 0;
    for (let row = 0; row < cursors.length; row++) {
      // Index 0 of a sum list is a sentinel.
      const rowSum = rowSums[row + 1]!;
      const columnFrom = from - rowSum;
      const columnTo = to - rowSum;
      const edge = direction > 0 ? columnFrom : columnTo;
      let column = cursors[row]!;
      // The cursor is out of date if this slab does not start where the last one ended.
      if (columnSums[column]! < edge || columnSums[column - 1]! >= edge) column = this.#firstColumnFrom(edge);

      for (column -= cursorOffset; ; column += direction) {
        const columnSum = columnSums[column]!;
        if (columnSum < columnFrom || columnSum >= columnTo) break;
        if (count === sums.length) {
          slab.count = count;
          return false;
        }
        sums[count] = rowSum + columnSum;
        rows[count] = row;
        columns[count++] = column;
      }
      cursors[row] = column + cursorOffset;
    }
    slab.count = count;
    return true;
  }

  /** The positions, within this half, of the items that make up the sum at `index` in `slab`. */
  itemsOf(slab: Slab, index: number): number[] {
    const positions: number[] = [];
    const add = (mask: number, first: number): void => {
      for (let bit = 0; mask >>> bit !== 0; bit++) if ((mask >>> bit) & 1) positions.push(first + bit);
    };
    add(this.#columns.masks[slab.columns[index]!]!, 0);
    add(this.#rows.masks[slab.rows[index]! + 1]!, this.#columnItems);
    return positions;
  }

  #firstColumnFrom(edge: number): number {
    const { sums, count } = this.#columns;
    return firstIndex(1, count + 1, (column) => sums[column]! >= edge);
  }
}
