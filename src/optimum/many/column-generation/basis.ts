import type { Budget } from '../../budget.js';

const PIVOT_TOLERANCE = 1e-7;
const VALUE_TOLERANCE = 1e-10;
const MAX_DRIFT = 1e-5;
const ZERO = 1e-12;

/** A column's entry is a row, for 1 in that row, or `~row`, for −1. */
export const rowOf = (entry: number): number => Math.max(entry, ~entry);

/** The inverse of a simplex basis, as a dense matrix, and the values of its columns. */
export class Basis {
  readonly values: Float64Array;
  readonly #inverse: Float64Array;
  /** How fast each value falls as the entering column grows. */
  readonly #direction: Float64Array;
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

  /** Back to the basis of all slacks. */
  reset(): void {
    this.#inverse.fill(0);
    for (let i = 0; i < this.size; i++) this.#inverse[i * this.size + i] = 1;
  }

  row(i: number): Float64Array {
    return this.#inverse.subarray(i * this.size, (i + 1) * this.size);
  }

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

  /** Rounding errors pile up in the inverse. They show as values that no longer add up to the limits. */
  hasDrifted(columns: readonly { entries: readonly number[] }[], rightHandSide: Float64Array): boolean {
    const rest = rightHandSide.slice();
    columns.forEach(({ entries }, i) => {
      for (const entry of entries) rest[rowOf(entry)]! += entry < 0 ? this.values[i]! : -this.values[i]!;
    });
    return !rest.every((error) => Math.abs(error) < MAX_DRIFT);
  }

  /** For a column that is replaced by its negative. */
  negate(i: number): void {
    this.values[i]! *= -1;
    for (let at = i * this.size; at < (i + 1) * this.size; at++) this.#inverse[at]! *= -1;
  }

  addRow(i: number, factor: number, to: Float64Array): void {
    const { size } = this;
    const inverse = this.#inverse;
    if (factor !== 0) for (let at = 0; at < size; at++) to[at]! += factor * inverse[i * size + at]!;
  }

  /** Harris's ratio test: of the values that an entering column brings to zero about first, the steepest. */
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

  /** Puts the column last given to `findLeaving` in this place, and returns the pivot. */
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

  /** Most of the time goes here. Four rows at once share each read of the pivot row. */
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
