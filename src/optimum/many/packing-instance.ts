import { bitLength, floorDiv, max, min, sum } from '../../scheduling/integers.js';
import { type Search, UNPLACED } from './search-state.js';
import { signOf, type Targets } from './targets.js';

/**
 * The jobs of one machine, as rows of a decision: the kind of each job, in ascending order, and then the
 * machine's group. Without a group, it is a job that no demand needs.
 */
export type Filling = readonly number[];

/** Whether `counts` has all that the filling takes. */
export function isAvailable(filling: Filling, counts: Int32Array): boolean {
  // Copies of a row stand together, so one too many shows that many places further on.
  return filling.every((row, i) => filling[i + counts[row]!] !== row);
}

/**
 * One list of targets as a packing problem in doubles. Equal jobs form a kind, and machines with equal
 * targets a group. Each kind and each group is a row, and a schedule uses up every row's count.
 * Demands and their sizes are negated, so a filling always fits if its weight is at most the capacity.
 * Wide numbers are rounded down: what fits exactly also fits here, so a refutation holds.
 */
export class Decision {
  readonly sign: 1 | -1;
  /** The first rows are the kinds, largest first, and the rest are the groups, fastest first. */
  readonly kinds: number;
  readonly rows: number;
  readonly counts: Int32Array;
  /** A kind's weight, or a group's capacity. Their totals stay below 2^53, so all sums are exact. */
  readonly amounts: Float64Array;
  /** Each row's first job or machine. */
  readonly #firsts: number[];
  readonly #exact: bigint[];
  readonly #isRounded: boolean;

  /** Other `sizes` than the jobs' must be in descending order, and meet any targets that the jobs meet. */
  constructor(
    private readonly search: Search,
    readonly targets: Targets,
    private readonly sizes = search.jobs.sizes,
  ) {
    this.sign = signOf(search.model);
    const [kinds, groups] = [runsOf(sizes), runsOf(targets)];
    this.kinds = kinds.length;
    const runs = [...kinds, ...groups];
    this.rows = runs.length;
    search.meter.spend(3000 + 15 * sizes.length + 10 * this.rows * search.workPerJob);
    this.counts = Int32Array.from(runs, ({ count }) => count);
    this.#firsts = runs.map(({ first }) => first);

    // A job counts only up to the largest demand.
    this.#exact = runs.map(({ value }) => (this.sign > 0 ? value : -min(value, targets[0]!)));
    const jobTotal = sum(kinds.map(({ count }, kind) => BigInt(this.sign * count) * this.#exact[kind]!));
    const unit = 1n << BigInt(Math.max(0, bitLength(max(jobTotal, sum(targets))) - 52));
    this.#isRounded = unit > 1n;
    this.amounts = Float64Array.from(this.#exact, (amount) => Number(floorDiv(amount, unit)));
  }

  /** The groups' total less the kinds', for any value of each row. For `amounts` it is the room to spare. */
  surplus(values: Float64Array, counts = this.counts): number {
    let surplus = 0;
    for (let row = 0; row < this.rows; row++) {
      if (counts[row]! > 0) surplus += (row < this.kinds ? -1 : 1) * counts[row]! * values[row]!;
    }
    return surplus;
  }

  /** The same for one filling. Those of a schedule add up to the whole surplus. */
  surplusOf(values: Float64Array, filling: Filling): number {
    let surplus = 0;
    for (const row of filling) surplus += row < this.kinds ? -values[row]! : values[row]!;
    return surplus;
  }

  /** Confirms in bigint what rounding leaves in doubt. */
  fits(filling: Filling): boolean {
    const room = this.surplusOf(this.amounts, filling);
    if (room < 0 || room >= filling.length || !this.#isRounded) return room >= 0;
    this.search.meter.spend(2 * filling.length * this.search.workPerJob);
    return sum(filling.map((row) => (row < this.kinds ? -this.#exact[row]! : this.#exact[row]!))) >= 0n;
  }

  kindOf(job: number): number {
    return this.#firsts.findLastIndex((first, row) => row < this.kinds && first <= job);
  }

  groupOf(machine: number): number {
    return this.#firsts.findLastIndex((first) => first <= machine);
  }

  /** The machine of each job in these fillings. */
  placementOf(fillings: readonly Filling[]): Int16Array {
    const next = [...this.#firsts];
    const placed = new Int16Array(this.sizes.length).fill(UNPLACED);
    for (const filling of fillings) {
      const group = filling.at(-1)!;
      if (group < this.kinds) continue;
      const machine = next[group]!++;
      for (const kind of filling.slice(0, -1)) placed[next[kind]!++] = machine;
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
