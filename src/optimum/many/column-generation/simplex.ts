// The revised simplex method, for the linear program:
//
//   minimise c·x  subject to  A·x ≤ b  and  x ≥ 0,  where b is the right-hand side.
//
// It is built for column generation, where columns and b change between solves. As in the big-M method, any
// constraint may be violated through an artificial column, whose cost is a penalty. So every basis can be made a
// feasible start, and each solve continues from the basis of the last one. The entering column is chosen by Harris's
// Devex rule. basis.ts keeps the inverse of the basis, and chooses the leaving column.
//
// The results are floating-point numbers. Callers use them as hints, and never as proof.
import type { Budget } from '../../budget.js';
import { Random } from '../random.js';
import { Basis, rowOf } from './basis.js';

/**
 * A column enters only if its reduced cost is below −COST_TOLERANCE · penalty. Raising it stops sooner, and further
 * from the optimum.
 */
const COST_TOLERANCE = 1e-9;
/**
 * Each entry of b is raised by one to two times this much, at random, so that ratios do not tie and the method does
 * not stall. Raising it distorts the solution more.
 */
const PERTURBATION = 1e-7;
/** All Devex norms are reset when the entering column's exceeds this. Raising it keeps inaccurate norms for longer. */
const MAX_NORM = 1e6;
/** Beyond this many columns per row, up to half are dropped. Raising it keeps more, and makes each pivot slower. */
const COLUMNS_PER_ROW = 6;
/** The most entries in all columns together, which take 32 MB with their labels. Raising it uses more memory. */
const MAX_ENTRIES = 1 << 21;

export class Column<Label> {
  /** Devex's estimate of the squared length of the step that this column would cause. */
  norm = 1;

  constructor(
    /** The sparse column of A: `row` adds 1 to that row, and `~row` adds −1. An entry may be repeated. */
    readonly entries: readonly number[],
    public cost: number,
    /** What the column stands for to the caller. A column without a label is never withdrawn or dropped. */
    readonly label: Label | null = null,
    /** Whether using the column violates the constraints. If so, `restart` sets its cost from the penalty. */
    readonly isArtificial = false,
  ) {}
}

const artificialColumn = (entries: readonly number[]): Column<never> =>
  new Column<never>(entries, 0, null, true);

export class Simplex<Label> {
  /** For each row, the cost that one more unit of its right-hand side would save. None is negative at an optimum. */
  readonly duals: Float64Array;
  /** The caller's columns that may enter the basis. */
  #columns: Column<Label>[] = [];
  readonly #basis: Basis;
  readonly #slacks: Column<Label>[];
  readonly #artificials: Column<Label>[];
  readonly #perturbations: Float64Array;
  /** The columns of the basis, in the order of its values. */
  #basic: Column<Label>[];
  #penalty = 1;
  /**
   * A lookup table with two numbers for each possible entry e. At 2 · (rows + e) is what the entry adds to a column's
   * reduced cost, and at the next index is what it adds to the column's element in the latest pivot row.
   */
  readonly #byEntry: Float64Array;
  /** The norm of the column that entered last, or 0 once the other norms have been updated with it. */
  #pivotNorm = 0;

  constructor(
    /** The penalty for violating a row is multiplied by the row's weight. */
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

  /** The total value of the artificial columns. It is zero if the solution violates no constraint. */
  get infeasibility(): number {
    return this.#basic.reduce(
      (total, { isArtificial }, i) => total + (isArtificial ? this.#basis.values[i]! : 0),
      0,
    );
  }

  get labels(): Label[] {
    return this.#columns.map(({ label }) => label).filter((label) => label !== null);
  }

  /** The labels of the columns that the solution uses, with their values. */
  solution(): { label: Label; value: number }[] {
    const { values } = this.#basis;
    return this.#basic.flatMap(({ label }, i) =>
      label && values[i]! > 1e-4 ? [{ label, value: values[i]! }] : [],
    );
  }

  /**
   * Removes the columns whose labels match, and returns those labels. A removed column that is in the basis stays
   * there as an artificial column, until a pivot replaces it.
   */
  withdraw(isWithdrawn: (label: Label) => boolean): Label[] {
    this.budget.spend(80 * (this.#columns.length + this.#basic.length) + 8 * this.#entryCount());
    const labels = new Set(this.labels.filter(isWithdrawn));
    this.#columns = this.#columns.filter(({ label }) => !label || !labels.has(label));
    this.#basic = this.#basic.map((column) =>
      column.label && isWithdrawn(column.label) ? artificialColumn(column.entries) : column,
    );
    return [...labels];
  }

  /**
   * Adds columns. If there are too many already, it first drops those with the highest reduced costs. If the rest
   * still have too many entries, it drops all the labelled columns.
   */
  add(columns: Column<Label>[]): void {
    if (this.#columns.length > COLUMNS_PER_ROW * this.duals.length) this.#dropWorstColumns();
    if (this.#entryCount() > MAX_ENTRIES) this.#columns = this.#columns.filter(({ label }) => !label);
    this.#columns = this.#columns.concat(columns);
  }

  wouldEnter(column: Column<Label>): boolean {
    return this.#reducedCost(column) < -10 * COST_TOLERANCE * this.#penalty;
  }

  /** Starts a solve with a new right-hand side and penalty, from the current basis. */
  restart(rightHandSide: Float64Array, penalty: number): void {
    const basis = this.#basis;
    const perturbed = rightHandSide.map((limit, row) => limit + this.#perturbations[row]!);
    basis.solveFor(perturbed);
    if (basis.hasDrifted(this.#basic, perturbed)) {
      basis.reset();
      this.#basic = [...this.#slacks];
      basis.solveFor(perturbed);
    }
    // A basic column with a negative value is replaced by its negative, as an artificial column with a positive
    // value.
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

  /** Makes one pivot. Returns false if no column can enter the basis, or none can leave it. */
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

  /**
   * Returns the column with the highest (reduced cost)² / norm among those with a negative reduced cost, or null if
   * there is none. The same pass updates the norms for the previous pivot.
   */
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
