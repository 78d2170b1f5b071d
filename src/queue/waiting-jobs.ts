// The jobs of a queue that are waiting for a machine, in the order in which they should be handed out: largest first.
//
// The order is fixed when the queue is created, and a job's rank is its position in that order. A segment tree over the
// ranks holds the size of each waiting job, and 0 for every other job. It gives the total waiting size at once, and
// adds a job, removes one or finds the next one in O(log n).
//
// Sizes come from `sizesOf`: they are multiples of the mean job, and always above 0. A new job is one that has no
// estimate.
import { firstIndex } from '../optimum/first-index.js';
import type { ListedJob } from './records.js';
import { sizesOf } from './timing/sizes.js';

/**
 * A new job is ranked as if its size were this many times the mean, so that an unexpectedly long one shows up early.
 * Raising it puts new jobs ahead of more of the known large ones. It does not apply if most of the jobs are new.
 */
const PRIORITY_OF_NEW_JOB = 4;

/**
 * Neighbours in a list tend to be alike. New jobs are ordered by the fractional part of index × this ratio, which
 * spreads any run of them evenly over the list, so that each lease is a fair sample.
 */
const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;

export class WaitingJobs {
  readonly #sizes: Float64Array;
  readonly #jobsByRank: number[];
  readonly #rankOf: Uint32Array;
  /** For each job, the size by which it is ranked. This differs from its real size only for a new job. */
  readonly #priorities: number[];
  /**
   * The segment tree. Node 1 is the root, node k is the sum of nodes 2k and 2k + 1, and the job of rank r is node
   * `#leafCount` + r. A plain running total would not do: its rounding would depend on the order of the updates, and so
   * differ between replicas, and it would lose small jobs next to a huge one.
   */
  readonly #sums: Float64Array;
  readonly #leafCount: number;
  #count: number;

  /** Every job is waiting at first. */
  constructor(jobs: readonly ListedJob[]) {
    const { sizes, isNew, isMostlyNew } = sizesOf(jobs);
    const priorities = (this.#priorities = jobs.map((_, job) =>
      isNew[job] && !isMostlyNew ? PRIORITY_OF_NEW_JOB : sizes[job]!,
    ));
    const tieBreakers = jobs.map((_, job) => (isNew[job] ? (job * GOLDEN_STEP) % 1 : 0));
    this.#sizes = sizes;
    this.#count = jobs.length;
    this.#jobsByRank = [...jobs.keys()].sort(
      (a, b) => priorities[b]! - priorities[a]! || tieBreakers[a]! - tieBreakers[b]!,
    );
    this.#rankOf = new Uint32Array(jobs.length);
    // This is the smallest power of two above the number of jobs, so the last leaf is always empty.
    this.#leafCount = 1 << (32 - Math.clz32(jobs.length));
    this.#sums = new Float64Array(2 * this.#leafCount);
    this.#jobsByRank.forEach((job, rank) => {
      this.#rankOf[job] = rank;
      this.#sums[this.#leafCount + rank] = sizes[job]!;
    });
    for (let node = this.#leafCount - 1; node > 0; node--) this.#updateSum(node);
  }

  get count(): number {
    return this.#count;
  }

  /** The total size of the waiting jobs. */
  get size(): number {
    return this.#sums[1]!;
  }

  set(job: number, isWaiting: boolean): void {
    const leaf = this.#leafCount + this.#rankOf[job]!;
    this.#count += Number(isWaiting) - Number(this.#sums[leaf]! > 0);
    this.#sums[leaf] = isWaiting ? this.#sizes[job]! : 0;
    for (let node = leaf >> 1; node > 0; node >>= 1) this.#updateSum(node);
  }

  /** The first waiting job that comes after the job `after` and has a priority of at most `size`. */
  next(after?: number, size = Infinity): number | undefined {
    let rank = after === undefined ? 0 : this.#rankOf[after]! + 1;
    const fits = (other: number): boolean => this.#priorities[this.#jobsByRank[other]!]! <= size;
    if (rank < this.#jobsByRank.length && !fits(rank)) rank = firstIndex(rank, this.#jobsByRank.length, fits);

    // Move up and to the right until a subtree has a waiting job, and then down to its leftmost waiting job.
    let node = this.#leafCount + rank;
    for (; this.#sums[node] === 0; node++) {
      while (node & 1) node >>= 1;
      if (node === 0) return undefined;
    }
    while (node < this.#leafCount) node = 2 * node + Number(this.#sums[2 * node] === 0);
    return this.#jobsByRank[node - this.#leafCount];
  }

  /** Yields `next(job, size)`, and then every waiting job that follows it. */
  *after(job: number | undefined, size = Infinity): Generator<number> {
    for (let next = this.next(job, size); next !== undefined; next = this.next(next)) yield next;
  }

  #updateSum(node: number): void {
    this.#sums[node] = this.#sums[2 * node]! + this.#sums[2 * node + 1]!;
  }
}
