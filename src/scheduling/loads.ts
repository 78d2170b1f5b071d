// The work on each machine of a schedule that is growing, and the question that greedy asks of it: on which machine
// would a job finish first?
//
// The answer must be exact, but comparing bigint fractions on hundreds of machines is slow. So finishing times are
// first compared as doubles, and exactly only where two are too close for doubles to tell apart.
import { sum } from './integers.js';
import { noWork, type SchedulingModel, type Work } from './model.js';

/**
 * An estimated finishing time is off by at most four roundings. If two estimates are within this factor, they are
 * compared exactly. Raising it only causes more exact comparisons.
 */
const ROUNDING_MARGIN = 1 + 2 ** -46;

/** On this many machines or fewer, estimates cost more time than they save. */
const MAX_MACHINES_WITHOUT_ESTIMATES = 3;

export class Loads {
  total: bigint;
  #work: Work;
  /** The work and the speeds as doubles. They are made when they are first needed. */
  #estimates: { work: number[]; speeds: number[] } | null = null;

  constructor(
    private readonly model: SchedulingModel,
    work: Work = noWork(model),
  ) {
    this.total = sum(work);
    this.#work = work;
  }

  workOn(machine: number): bigint {
    return this.#work[machine]!;
  }

  /** The array is never changed afterwards, so a caller may keep it. */
  work(): Work {
    return this.#work;
  }

  add(machine: number, size: bigint): void {
    const work = this.#work.slice();
    work[machine]! += size;
    this.#work = work;
    this.total += size;
    if (this.#estimates) this.#estimates.work[machine] = Number(work[machine]);
  }

  /** The machine on which a job would finish first, leaving out the `skipped` fastest machines. */
  firstToFinish(size: bigint, skipped = 0): number {
    const { ranking } = this.model;
    if (ranking.length > MAX_MACHINES_WITHOUT_ESTIMATES) return this.#firstByEstimates(size, skipped);
    let best = ranking[skipped]!;
    for (let rank = skipped + 1; rank < ranking.length; rank++) {
      if (this.#endsSooner(size, ranking[rank]!, best)) best = ranking[rank]!;
    }
    return best;
  }

  #firstByEstimates(size: bigint, skipped: number): number {
    const { ranking } = this.model;
    const { work, speeds } = (this.#estimates ??= {
      work: this.#work.map(Number),
      speeds: this.model.speeds.map(Number),
    });
    const estimatedSize = Number(size);
    let [best, bestEnd] = [-1, Infinity];
    for (let rank = skipped; rank < ranking.length; rank++) {
      const machine = ranking[rank]!;
      const end = (work[machine]! + estimatedSize) / speeds[machine]!;
      if (end > bestEnd * ROUNDING_MARGIN) continue;
      if (end * ROUNDING_MARGIN >= bestEnd && !this.#endsSooner(size, machine, best)) continue;
      best = machine;
      bestEnd = end;
    }
    return best;
  }

  #endsSooner(size: bigint, machine: number, other: number): boolean {
    const { speeds } = this.model;
    if (speeds[machine] === speeds[other]) return this.workOn(machine) < this.workOn(other);
    return (this.workOn(machine) + size) * speeds[other]! < (this.workOn(other) + size) * speeds[machine]!;
  }
}
