import { bitLength, floorDiv, max, min, sum } from '../../scheduling/integers.js';
import { type SearchState, UNPLACED } from './search-state.js';
import { signOf, type Targets } from './targets.js';

/**
 * The jobs of one machine, as rows of a decision: the kind of each job, in ascending order, and then the
 * machine's group. Without a group, it is a job that no demand needs.
 */
export type Pattern = readonly number[];

/** Whether `counts` has all that the filling takes. */
export function isAvailable(pattern: Pattern, counts: Int32Array): boolean {
  // Copies of a row stand together, so one too many shows that many places further on.
  return pattern.every((row, i) => pattern[i + counts[row]!] !== row);
}

/**
 * One list of targets as a packing problem in doubles. Equal jobs form a kind, and machines with equal
 * targets a group. Each kind and each group is a row, and a schedule uses up every row's count.
 * Demands and their sizes are negated, so a filling always fits if its weight is at most the capacity.
 * Wide numbers are rounded down: what fits exactly also fits here, so a refutation holds.
 */
export class PackingInstance {
  readonly sign: 1 | -1;
  /** The first rows are the kinds, largest first, and the rest are the groups, fastest first. */
  readonly kindCount: number;
  readonly rowCount: number;
  readonly counts: Int32Array;
  /** A kind's weight, or a group's capacity. Their totals stay below 2^53, so all sums are exact. */
  readonly amounts: Float64Array;
  /** Each row's first job or machine. */
  readonly #firstIndices: number[];
  readonly #exactAmounts: bigint[];
  readonly #isRounded: boolean;

  /** Other `sizes` than the jobs' must be in descending order, and meet any targets that the jobs meet. */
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

    // A job counts only up to the largest demand.
    this.#exactAmounts = runs.map(({ value }) => (this.sign > 0 ? value : -min(value, targets[0]!)));
    const jobTotal = sum(
      kindRuns.map(({ count }, kind) => BigInt(this.sign * count) * this.#exactAmounts[kind]!),
    );
    const unit = 1n << BigInt(Math.max(0, bitLength(max(jobTotal, sum(targets))) - 52));
    this.#isRounded = unit > 1n;
    this.amounts = Float64Array.from(this.#exactAmounts, (amount) => Number(floorDiv(amount, unit)));
  }

  /** The groups' total less the kinds', for any value of each row. For `amounts` it is the room to spare. */
  surplus(values: Float64Array, counts = this.counts): number {
    let surplus = 0;
    for (let row = 0; row < this.rowCount; row++) {
      if (counts[row]! > 0) surplus += (row < this.kindCount ? -1 : 1) * counts[row]! * values[row]!;
    }
    return surplus;
  }

  /** The same for one filling. Those of a schedule add up to the whole surplus. */
  surplusOf(values: Float64Array, pattern: Pattern): number {
    let surplus = 0;
    for (const row of pattern) surplus += row < this.kindCount ? -values[row]! : values[row]!;
    return surplus;
  }

  /** Confirms in bigint what rounding leaves in doubt. */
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

  /** The machine of each job in these fillings. */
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

function runsOf(values: readonly bigint[]): Run[] {
  const runs: Run[] = [];
  values.forEach((value, first) => {
    if (value === values[first - 1]) runs.at(-1)!.count++;
    else runs.push({ value, first, count: 1 });
  });
  return runs;
}
