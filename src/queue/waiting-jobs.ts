import { firstIndex } from '../optimum/first-index.js';
import type { ListedJob } from './records.js';
import { sizesOf } from './timing/sizes.js';

/** A new job goes out as if it were so many times the mean, so that a surprise comes early. */
const PRIORITY_OF_NEW_JOB = 6;

/** Neighbours in a list are alike. Stepping through new jobs by this makes every lease a fair sample. */
const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;

/** The jobs that no machine has, in the order in which they should go out. Sizes are those of `sizesOf`. */
export class WaitingJobs {
  readonly #sizes: Float64Array;
  readonly #jobsByRank: number[];
  readonly #rankOf: Uint32Array;
  readonly #priorities: number[];
  /**
   * Node k is the sum of nodes 2k and 2k + 1, and the leaves are the waiting sizes by rank. A running total
   * would round differently on each replica, and lose the small jobs beside a huge one.
   */
  readonly #sums: Float64Array;
  readonly #leafCount: number;

  /** All of them wait at first. */
  constructor(jobs: readonly ListedJob[]) {
    const { sizes, isNew, isMostlyNew } = sizesOf(jobs);
    const priorities = (this.#priorities = jobs.map((_, job) =>
      isNew[job] && !isMostlyNew ? PRIORITY_OF_NEW_JOB : sizes[job]!,
    ));
    const tieBreakers = jobs.map((_, job) => (isNew[job] ? (job * GOLDEN_STEP) % 1 : 0));
    this.#sizes = sizes;
    this.#jobsByRank = [...jobs.keys()].sort(
      (a, b) => priorities[b]! - priorities[a]! || tieBreakers[a]! - tieBreakers[b]!,
    );
    this.#rankOf = new Uint32Array(jobs.length);
    this.#leafCount = 1 << (32 - Math.clz32(jobs.length));
    this.#sums = new Float64Array(2 * this.#leafCount);
    this.#jobsByRank.forEach((job, rank) => {
      this.#rankOf[job] = rank;
      this.#sums[this.#leafCount + rank] = sizes[job]!;
    });
    for (let node = this.#leafCount - 1; node > 0; node--) this.#updateSum(node);
  }

  /** Of all together. */
  get size(): number {
    return this.#sums[1]!;
  }

  set(job: number, isWaiting: boolean): void {
    const leaf = this.#leafCount + this.#rankOf[job]!;
    this.#sums[leaf] = isWaiting ? this.#sizes[job]! : 0;
    for (let node = leaf >> 1; node > 0; node >>= 1) this.#updateSum(node);
  }

  /** The first waiting job that ranks as at most `size`, and comes after the job `after`. */
  next(after?: number, size = Infinity): number | undefined {
    let rank = after === undefined ? 0 : this.#rankOf[after]! + 1;
    const fits = (other: number): boolean => this.#priorities[this.#jobsByRank[other]!]! <= size;
    if (rank < this.#jobsByRank.length && !fits(rank)) rank = firstIndex(rank, this.#jobsByRank.length, fits);

    let node = this.#leafCount + rank;
    for (; this.#sums[node] === 0; node++) {
      while (node & 1) node >>= 1;
      if (node === 0) return undefined;
    }
    while (node < this.#leafCount) node = 2 * node + Number(this.#sums[2 * node] === 0);
    return this.#jobsByRank[node - this.#leafCount];
  }

  /** That job, and all after it. */
  *after(job: number | undefined, size = Infinity): Generator<number> {
    for (let next = this.next(job, size); next !== undefined; next = this.next(next)) yield next;
  }

  #updateSum(node: number): void {
    this.#sums[node] = this.#sums[2 * node]! + this.#sums[2 * node + 1]!;
  }
}
