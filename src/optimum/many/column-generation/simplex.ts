import type { Budget } from '../../budget.js';
import { Random } from '../random.js';
import { Basis, rowOf } from './basis.js';

const COST_TOLERANCE = 1e-9;
/** Each limit is eased by about this much, at random, so that no two ratios tie and the method cannot stall. */
const PERTURBATION = 1e-7;
const MAX_NORM = 1e6;
const COLUMNS_PER_ROW = 6;
/** With their labels, 32 MB. */
const MAX_ENTRIES = 1 << 21;

export class Column<Label> {
  /** Devex's estimate of the squared length of the step that this column would cause. */
  norm = 1;

  constructor(
    readonly entries: readonly number[],
    public cost: number,
    /** What it stands for. A column without a label is never withdrawn or dropped. */
    readonly label: Label | null = null,
    /** Whether using it breaks the rules. It then costs a fine. */
    readonly isArtificial = false,
  ) {}
}

const artificialColumn = (entries: readonly number[]): Column<never> =>
  new Column<never>(entries, 0, null, true);

/**
 * The revised simplex method for: minimise the cost of x ≥ 0 with A·x ≤ limits. Any rule may be broken at
 * a fine, so every basis is a valid start, and columns and limits can change between solves.
 * Its doubles are only ever used as a hint.
 */
export class Simplex<Label> {
  /** What a unit more of each limit would save. None is negative at an optimum. */
  readonly duals: Float64Array;
  /** The columns that may enter. */
  #columns: Column<Label>[] = [];
  readonly #basis: Basis;
  readonly #slacks: Column<Label>[];
  readonly #artificials: Column<Label>[];
  readonly #perturbations: Float64Array;
  #basic: Column<Label>[];
  #penalty = 1;
  /** For each entry, what it adds to a reduced cost, and next to that, to the latest pivot row. */
  readonly #byEntry: Float64Array;
  /** The norm of the column that entered last, until the other norms have taken it into account. */
  #pivotNorm = 0;

  /** Fines are in proportion to the `weights` of the rows. */
  constructor(
    private readonly weights: Float64Array,
    private readonly budget: Budget,
  ) {
    const random = new Random();
    this.#perturbations = weights.map(() => PERTURBATION * (1 + random.fraction()));
    this.#slacks = Array.from(weights, (_, row) => new Column<Label>([row], 0));
    this.#artificials = Array.from(weights, (_, row) => artificialColumn([~row]));
    this.#basic = [...this.#slacks];
    this.#basis = new Basis(weights.length, budget);
    this.duals = new Float64Array(weights.length);
    this.#byEntry = new Float64Array(4 * weights.length);
  }

  /** The total by which rules are broken. */
  get infeasibility(): number {
    return this.#basic.reduce(
      (total, { isArtificial }, i) => total + (isArtificial ? this.#basis.values[i]! : 0),
      0,
    );
  }

  get labels(): Label[] {
    return this.#columns.map(({ label }) => label).filter((label) => label !== null);
  }

  /** The labelled columns in use, with their values. */
  solution(): { label: Label; value: number }[] {
    const { values } = this.#basis;
    return this.#basic.flatMap(({ label }, i) =>
      label && values[i]! > 1e-4 ? [{ label, value: values[i]! }] : [],
    );
  }

  /** Withdraws columns and returns their labels. Those in the basis stay as breaches until they leave it. */
  withdraw(isWithdrawn: (label: Label) => boolean): Label[] {
    this.budget.spend(80 * (this.#columns.length + this.#basic.length) + 8 * this.#entryCount());
    const labels = new Set(this.labels.filter(isWithdrawn));
    this.#columns = this.#columns.filter(({ label }) => !label || !labels.has(label));
    this.#basic = this.#basic.map((column) =>
      column.label && isWithdrawn(column.label) ? artificialColumn(column.entries) : column,
    );
    return [...labels];
  }

  /** Makes room first if need be, by dropping the columns that are furthest from entering, or even all. */
  add(columns: Column<Label>[]): void {
    if (this.#columns.length > COLUMNS_PER_ROW * this.duals.length) this.#dropWorstColumns();
    if (this.#entryCount() > MAX_ENTRIES) this.#columns = this.#columns.filter(({ label }) => !label);
    this.#columns = this.#columns.concat(columns);
  }

  wouldEnter(column: Column<Label>): boolean {
    return this.#reducedCost(column) < -10 * COST_TOLERANCE * this.#penalty;
  }

  /** Takes up new limits and a new fine from the present basis. */
  restart(rightHandSide: Float64Array, penalty: number): void {
    const basis = this.#basis;
    const perturbed = rightHandSide.map((limit, row) => limit + this.#perturbations[row]!);
    basis.solveFor(perturbed);
    if (basis.hasDrifted(this.#basic, perturbed)) {
      basis.reset();
      this.#basic = [...this.#slacks];
      basis.solveFor(perturbed);
    }
    this.#basic.forEach(({ entries }, i) => {
      if (basis.values[i]! >= 0) return;
      basis.negate(i);
      this.#basic[i] = artificialColumn(entries.map((entry) => ~entry));
    });
    this.#penalty = penalty;
    for (const column of [...this.#artificials, ...this.#basic]) {
      if (!column.isArtificial) continue;
      column.cost = column.entries.reduce((total, entry) => total + penalty * this.weights[rowOf(entry)]!, 0);
    }
    this.duals.fill(0);
    this.#basic.forEach(({ cost }, i) => basis.addRow(i, -cost, this.duals));
    this.#resetNorms();
  }

  /** Makes one pivot, and returns false if there is none to make. */
  improve(): boolean {
    const entering = this.#chooseEntering();
    if (!entering) return false;
    const basis = this.#basis;
    const gain = -this.#reducedCost(entering);
    const leaving = basis.findLeaving(entering.entries);
    if (leaving < 0) return false;
    const pivot = basis.pivot(leaving);
    basis.addRow(leaving, gain, this.duals);

    const size = this.duals.length;
    const row = basis.row(leaving);
    for (let at = 0; at < size; at++) {
      this.#byEntry[2 * (size + at) + 1] = row[at]!;
      this.#byEntry[2 * (size + ~at) + 1] = -row[at]!;
    }
    this.#pivotNorm = entering.norm;
    this.#basic[leaving]!.norm = Math.max(1, entering.norm / (pivot * pivot));
    this.#basic[leaving] = entering;
    if (entering.norm > MAX_NORM) this.#resetNorms();
    return true;
  }

  #entryCount(): number {
    return this.#columns.reduce((total, { entries }) => total + entries.length, 0);
  }

  #dropWorstColumns(): void {
    this.budget.spend(200 * this.#columns.length);
    const costs = Float64Array.from(this.#columns, (column) => this.#reducedCost(column));
    const limit = Math.max(1e-7, costs.toSorted()[costs.length >> 1]!);
    this.#columns = this.#columns.filter(({ label }, i) => !label || costs[i]! <= limit);
  }

  #reducedCost({ entries, cost }: Column<Label>): number {
    for (const entry of entries) cost += entry < 0 ? -this.duals[~entry]! : this.duals[entry]!;
    return cost;
  }

  #resetNorms(): void {
    for (const list of [this.#slacks, this.#artificials, this.#columns])
      for (const column of list) column.norm = 1;
    this.#pivotNorm = 0;
  }

  /** The column that saves the most for the length of its step (Harris's Devex rule). */
  #chooseEntering(): Column<Label> | null {
    const [size, byEntry, pivotNorm] = [this.duals.length, this.#byEntry, this.#pivotNorm];
    for (let row = 0; row < size; row++) {
      byEntry[2 * (size + row)] = this.duals[row]!;
      byEntry[2 * (size + ~row)] = -this.duals[row]!;
    }
    const tolerance = -COST_TOLERANCE * this.#penalty;
    let best: Column<Label> | null = null;
    let bestSlope = 0;
    let work = 300;
    for (const list of [this.#slacks, this.#artificials, this.#columns]) {
      for (let i = 0; i < list.length; i++) {
        const column = list[i]!;
        const { entries } = column;
        let reduced = column.cost;
        let pivotRowEntry = 0;
        for (let at = 0; at < entries.length; at++) {
          const index = 2 * (size + entries[at]!);
          reduced += byEntry[index]!;
          pivotRowEntry += byEntry[index + 1]!;
        }
        work += 8 + 2 * entries.length;
        if (pivotRowEntry * pivotRowEntry * pivotNorm > column.norm)
          column.norm = pivotRowEntry * pivotRowEntry * pivotNorm;
        if (reduced >= tolerance || reduced * reduced <= bestSlope * column.norm) continue;
        bestSlope = (reduced * reduced) / column.norm;
        best = column;
      }
    }
    this.#pivotNorm = 0;
    this.budget.spend(work);
    return best;
  }
}
