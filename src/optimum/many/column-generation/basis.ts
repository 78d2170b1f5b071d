// The linear algebra of the revised simplex method in simplex.ts. The basis B is a square matrix made of the columns
// that the current solution uses. This file keeps B⁻¹ as a dense matrix in row-major order, together with those
// columns' values, B⁻¹·b for the right-hand side b. A pivot replaces one column of B, and updates both by
// Gauss–Jordan elimination.
import type { Budget } from '../../budget.js';

/** The smallest element that may be a pivot. Raising it is numerically safer, but ignores more real candidates. */
const PIVOT_TOLERANCE = 1e-7;
/** How far below zero the ratio test may push a value. Raising it allows larger pivots, and larger errors. */
const VALUE_TOLERANCE = 1e-10;
/** The largest error allowed in any row of B·values = b. Raising it resets an inaccurate basis less often. */
const MAX_DRIFT = 1e-5;
/** Numbers of smaller magnitude count as zero in a pivot. Raising it skips more work, and loses accuracy. */
const ZERO = 1e-12;

/** Returns the row of a column's entry. The entry `row` stands for +1 in that row, and `~row` stands for −1. */
export const rowOf = (entry: number): number => Math.max(entry, ~entry);

export class Basis {
  readonly values: Float64Array;
  readonly #inverse: Float64Array;
  /** B⁻¹ times the entering column: how fast each value falls as that column's value grows. */
  readonly #direction: Float64Array;
  /** The positions of the nonzero elements of the pivot row. `#nonzero` holds the elements themselves. */
  readonly #nonzeroAt: Int32Array;
  readonly #nonzero: Float64Array;

  constructor(
    private readonly size: number,
    private readonly budget: Budget,
  ) {
    budget.spend(5000 + 2 * size * size);
    this.#inverse = new Float64Array(size * size);
    this.values = new Float64Array(size);
    this.#direction = new Float64Array(size);
    this.#nonzeroAt = new Int32Array(size);
    this.#nonzero = new Float64Array(size);
    this.reset();
  }

  /** Returns to the basis of all slack columns, which is the identity matrix. */
  reset(): void {
    this.#inverse.fill(0);
    for (let i = 0; i < this.size; i++) this.#inverse[i * this.size + i] = 1;
  }

  row(i: number): Float64Array {
    return this.#inverse.subarray(i * this.size, (i + 1) * this.size);
  }

  /** Sets the values to B⁻¹·b. */
  solveFor(rightHandSide: Float64Array): void {
    const { size, values } = this;
    const inverse = this.#inverse;
    this.budget.spend(2000 + 300 * size + 2 * size * size);
    for (let i = 0; i < size; i++) {
      let value = 0;
      for (let at = 0; at < size; at++) value += inverse[i * size + at]! * rightHandSide[at]!;
      values[i] = value;
    }
  }

  /** Whether rounding errors have built up in the inverse so far that B·values differs from b. */
  hasDrifted(columns: readonly { entries: readonly number[] }[], rightHandSide: Float64Array): boolean {
    const rest = rightHandSide.slice();
    columns.forEach(({ entries }, i) => {
      for (const entry of entries) rest[rowOf(entry)]! += entry < 0 ? this.values[i]! : -this.values[i]!;
    });
    return !rest.every((error) => Math.abs(error) < MAX_DRIFT);
  }

  /** Updates the inverse and the values when basic column i is replaced by its negative. */
  negate(i: number): void {
    this.values[i]! *= -1;
    for (let at = i * this.size; at < (i + 1) * this.size; at++) this.#inverse[at]! *= -1;
  }

  /** Adds `factor` times row i of the inverse to the vector `to`. */
  addRow(i: number, factor: number, to: Float64Array): void {
    const { size } = this;
    const inverse = this.#inverse;
    if (factor !== 0) for (let at = 0; at < size; at++) to[at]! += factor * inverse[i * size + at]!;
  }

  /**
   * Harris's ratio test. Of the basic columns whose values reach zero first, within a tolerance, as the entering
   * column grows, it returns the position of the one with the largest pivot. Returns −1 if no value falls.
   */
  findLeaving(entries: readonly number[]): number {
    const { size, values } = this;
    const [inverse, direction] = [this.#inverse, this.#direction.fill(0)];
    this.budget.spend(size * (25 + 2 * entries.length));
    for (const entry of entries) {
      const [row, sign] = entry < 0 ? [~entry, -1] : [entry, 1];
      for (let i = 0; i < size; i++) direction[i]! += sign * inverse[i * size + row]!;
    }
    let limit = Infinity;
    for (let i = 0; i < size; i++) {
      if (direction[i]! > PIVOT_TOLERANCE)
        limit = Math.min(limit, (values[i]! + VALUE_TOLERANCE) / direction[i]!);
    }
    let leaving = -1;
    for (let i = 0, steepest = PIVOT_TOLERANCE; i < size; i++) {
      if (direction[i]! <= steepest || values[i]! > limit * direction[i]!) continue;
      steepest = direction[i]!;
      leaving = i;
    }
    return leaving;
  }

  /** Replaces the column at position `leaving` by the one last given to `findLeaving`. Returns the pivot element. */
  pivot(leaving: number): number {
    const { size, values } = this;
    const [inverse, direction, nonzeroAt, nonzero] = [
      this.#inverse,
      this.#direction,
      this.#nonzeroAt,
      this.#nonzero,
    ];
    const pivot = direction[leaving]!;
    let count = 0;
    for (let at = 0, start = leaving * size; at < size; at++) {
      const entry = inverse[start + at]! / pivot;
      inverse[start + at] = Math.abs(entry) < ZERO ? 0 : entry;
      if (Math.abs(entry) < ZERO) continue;
      nonzeroAt[count] = at;
      nonzero[count++] = entry;
    }
    const step = values[leaving]! / pivot;
    const changed: number[] = [];
    for (let i = 0; i < size; i++) {
      if (i === leaving || Math.abs(direction[i]!) < ZERO) continue;
      values[i] = Math.max(0, values[i]! - step * direction[i]!);
      changed.push(i);
    }
    values[leaving] = step;
    this.#eliminate(changed, count);
    this.budget.spend(changed.length * count);
    return pivot;
  }

  /**
   * Subtracts a multiple of the pivot row from each of `rows`. Most of the solve's time is spent here, so four rows
   * are handled at once, and share each read of the pivot row.
   */
  #eliminate(rows: readonly number[], count: number): void {
    const { size } = this;
    const [inverse, direction, nonzeroAt, nonzero] = [
      this.#inverse,
      this.#direction,
      this.#nonzeroAt,
      this.#nonzero,
    ];
    let done = 0;
    for (; done + 4 <= rows.length; done += 4) {
      const [a, b, c, d] = [rows[done]!, rows[done + 1]!, rows[done + 2]!, rows[done + 3]!];
      const [timesA, timesB, timesC, timesD] = [direction[a]!, direction[b]!, direction[c]!, direction[d]!];
      const [startA, startB, startC, startD] = [a * size, b * size, c * size, d * size];
      for (let i = 0; i < count; i++) {
        const at = nonzeroAt[i]!;
        const entry = nonzero[i]!;
        inverse[startA + at]! -= timesA * entry;
        inverse[startB + at]! -= timesB * entry;
        inverse[startC + at]! -= timesC * entry;
        inverse[startD + at]! -= timesD * entry;
      }
    }
    for (const row of rows.slice(done)) {
      for (let i = 0; i < count; i++) inverse[row * size + nonzeroAt[i]!]! -= direction[row]! * nonzero[i]!;
    }
  }
}
