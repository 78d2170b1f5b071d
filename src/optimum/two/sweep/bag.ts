/** The sums of one half that fall in a slab, each with the row and the column that make it. */
export class Bag {
  readonly sums: Float64Array;
  readonly rows: Uint16Array;
  readonly columns: Int32Array;
  count = 0;

  constructor(capacity: number) {
    this.sums = new Float64Array(capacity);
    this.rows = new Uint16Array(capacity);
    this.columns = new Int32Array(capacity);
  }

  ascendingOrder(): number[] {
    const { sums } = this;
    return Array.from({ length: this.count }, (_, i) => i).sort((a, b) => sums[a]! - sums[b]!);
  }
}
