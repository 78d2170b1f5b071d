// States the question "can every machine meet its target?" (see targets.ts) as a bin-packing problem in doubles. The
// methods in patterns/ and column-generation/ work on this form, and use its terms:
// - A kind is a set of jobs of equal size. Its amount is that size, also called its weight.
// - A group is a set of machines with equal targets. Its amount is that target, also called its capacity.
// - A row is a kind or a group. The kinds come first, largest first, and then the groups, fastest first.
// - A pattern is the contents of one machine, as a list of rows.
//
// For example, jobs 5, 3, 3 and capacities 6, 6 give three rows, with amounts [5, 3, 6] and counts [1, 2, 2]. The
// pattern [1, 1, 2] is a machine with both jobs of size 3. A schedule is a list of patterns that uses every row
// exactly as many times as its count.
//
// For max-min, sizes and demands are negated, so under both objectives a pattern fits if its weight is at most its
// capacity. Numbers too wide for a double are scaled and rounded down. A pattern that fits exactly still fits after
// the rounding, so a proof that the rounded instance has no schedule holds for the exact one too.
import { bitLength, floorDiv, max, min, sum } from '../../scheduling/integers.js';
import { type SearchState, UNPLACED } from './search-state.js';
import { signOf, type Targets } from './targets.js';

/**
 * The kind of each job on one machine, in ascending order, followed by the machine's group. For max-min, a pattern
 * may also be a single kind with no group, which stands for a job that no machine needs to meet its demand.
 */
export type Pattern = readonly number[];

/** Whether the pattern uses no row more often than `counts` allows. */
export function isAvailable(pattern: Pattern, counts: Int32Array): boolean {
  // Copies of a row are adjacent, so there are too many if the same row appears again counts[row] places later.
  return pattern.every((row, i) => pattern[i + counts[row]!] !== row);
}

export class PackingInstance {
  /** 1 for capacities (min-max), and −1 for demands (max-min). */
  readonly sign: 1 | -1;
  /** Rows below this index are kinds, and the rest are groups. */
  readonly kindCount: number;
  readonly rowCount: number;
  /** The number of jobs or machines in each row. */
  readonly counts: Int32Array;
  /** Each kind's weight and each group's capacity. Their totals stay below 2^53, so all sums are exact. */
  readonly amounts: Float64Array;
  /** The index of each row's first job or machine. */
  readonly #firstIndices: number[];
  /** The amounts before scaling and rounding. */
  readonly #exactAmounts: bigint[];
  readonly #isRounded: boolean;

  /**
   * `sizes` may be a simpler list that replaces the real jobs. It must be in descending order, and must be able to
   * meet any targets that the real jobs can meet.
   */
  constructor(
    private readonly search: SearchState,
    readonly targets: Targets,
    private readonly sizes = search.jobs.sizes,
  ) {
    this.sign = signOf(search.model);
    const [kindRuns, groupRuns] = [runsOf(sizes), runsOf(targets)];
    this.kindCount = kindRuns.length;
    const runs = [...kindRuns, ...groupRuns];
    this.rowCount = runs.length;
    search.meter.spend(3000 + 15 * sizes.length + 10 * this.rowCount * search.workPerJob);
    this.counts = Int32Array.from(runs, ({ count }) => count);
    this.#firstIndices = runs.map(({ first }) => first);

    // For max-min, a size is capped at the largest demand, since any more is of no use to a machine.
    this.#exactAmounts = runs.map(({ value }) => (this.sign > 0 ? value : -min(value, targets[0]!)));
    const jobTotal = sum(
      kindRuns.map(({ count }, kind) => BigInt(this.sign * count) * this.#exactAmounts[kind]!),
    );
    const unit = 1n << BigInt(Math.max(0, bitLength(max(jobTotal, sum(targets))) - 52));
    this.#isRounded = unit > 1n;
    this.amounts = Float64Array.from(this.#exactAmounts, (amount) => Number(floorDiv(amount, unit)));
  }

  /**
   * Given a value for each row, returns the total value of the machines minus that of the jobs. With `amounts` as the
   * values, this is the capacity that any schedule leaves unused.
   */
  surplus(values: Float64Array, counts = this.counts): number {
    let surplus = 0;
    for (let row = 0; row < this.rowCount; row++) {
      if (counts[row]! > 0) surplus += (row < this.kindCount ? -1 : 1) * counts[row]! * values[row]!;
    }
    return surplus;
  }

  /** The value of a pattern's machine minus that of its jobs. Over a schedule's patterns, these add up to `surplus`. */
  surplusOf(values: Float64Array, pattern: Pattern): number {
    let surplus = 0;
    for (const row of pattern) surplus += row < this.kindCount ? -values[row]! : values[row]!;
    return surplus;
  }

  /** Whether the pattern fits exactly. If rounding could have changed the answer, the sum is checked in bigint. */
  fits(pattern: Pattern): boolean {
    const room = this.surplusOf(this.amounts, pattern);
    if (room < 0 || room >= pattern.length || !this.#isRounded) return room >= 0;
    this.search.meter.spend(2 * pattern.length * this.search.workPerJob);
    return (
      sum(
        pattern.map((row) => (row < this.kindCount ? -this.#exactAmounts[row]! : this.#exactAmounts[row]!)),
      ) >= 0n
    );
  }

  kindOf(job: number): number {
    return this.#firstIndices.findLastIndex((first, row) => row < this.kindCount && first <= job);
  }

  groupOf(machine: number): number {
    return this.#firstIndices.findLastIndex((first) => first <= machine);
  }

  /** Returns the machine of each job under these patterns, or UNPLACED for a job that they put on no machine. */
  placementOf(patterns: readonly Pattern[]): Int16Array {
    const next = [...this.#firstIndices];
    const placed = new Int16Array(this.sizes.length).fill(UNPLACED);
    for (const pattern of patterns) {
      const group = pattern.at(-1)!;
      if (group < this.kindCount) continue;
      const machine = next[group]!++;
      for (const kind of pattern.slice(0, -1)) placed[next[kind]!++] = machine;
    }
    return placed;
  }
}

interface Run {
  value: bigint;
  first: number;
  count: number;
}

/** Splits a sorted list into runs of equal values. */
function runsOf(values: readonly bigint[]): Run[] {
  const runs: Run[] = [];
  values.forEach((value, first) => {
    if (value === values[first - 1]) runs.at(-1)!.count++;
    else runs.push({ value, first, count: 1 });
  });
  return runs;
}
