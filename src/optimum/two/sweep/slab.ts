/**
 * A reusable buffer for one slab: the subset sums of half the items that lie in a narrow range (see sweep.ts). The
 * first `count` entries are in use, in no particular order. Entry i is the sum `sums[i]`, and `rows[i]` and
 * `columns[i]` give its place in the table of `HalfSums`, from which the subset can be rebuilt.
 */
export class Slab {
  readonly sums: Float64Array;
  readonly rows: Uint16Array;
  readonly columns: Int32Array;
  count = 0;

  constructor(capacity: number) {
    this.sums = new Float64Array(capacity);
    this.rows = new Uint16Array(capacity);
    this.columns = new Int32Array(capacity);
  }

  /** The indices of the entries, from the smallest sum to the largest. */
  ascendingOrder(): number[] {
    const { sums } = this;
    return Array.from({ length: this.count }, (_, i) => i).sort((a, b) => sums[a]! - sums[b]!);
  }
}
