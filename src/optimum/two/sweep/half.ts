import type { Budget } from '../../budget.js';
import { firstIndex } from '../../first-index.js';
import type { Bag } from './bag.js';
import { totalOf, varianceOf } from './cut.js';
import { listSums, type SumList } from './sum-list.js';

const MAX_COLUMN_ITEMS = 20;
const MAX_ROW_ITEMS = 16;
export const MAX_HALF_ITEMS = MAX_COLUMN_ITEMS + MAX_ROW_ITEMS;

export type Direction = 1 | -1;

/**
 * The subset sums of half the items. There are too many to store, so they are a table of row + column
 * (Schroeppel and Shamir). Few rows and many columns make a slab's part of each row one long run.
 */
export class Half {
  readonly total: number;
  readonly variance: number;
  readonly rowCount: number;
  readonly sumCount: number;
  readonly #columnItems: number;
  readonly #rows: SumList;
  readonly #columns: SumList;
  /** For each direction and row, the first column at or past the edge of the latest slab. */
  readonly #cursors: Record<Direction, Int32Array>;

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

  /** Fills the bag with the sums in [from, to), and tells whether they all fitted. */
  collect(from: number, to: number, direction: Direction, slab: Bag): boolean {
    const { sums, rows, columns } = slab;
    const rowSums = this.#rows.sums;
    const columnSums = this.#columns.sums;
    const cursors = this.#cursors[direction];
    const cursorOffset = direction > 0 ? 0 : 1;
    let count = 0;
    for (let row = 0; row < cursors.length; row++) {
      const rowSum = rowSums[row + 1]!;
      const columnFrom = from - rowSum;
      const columnTo = to - rowSum;
      const edge = direction > 0 ? columnFrom : columnTo;
      let column = cursors[row]!;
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

  /** The positions of the items that make up one sum in a bag. */
  itemsOf(slab: Bag, index: number): number[] {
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
