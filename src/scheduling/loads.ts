import { sum } from './integers.js';
import { noWork, type SchedulingModel, type Work } from './model.js';

/** An estimate is off by four roundings at most. Two that are closer than this prove nothing. */
const DOUBT = 1 + 2 ** -46;

/** On so few machines, estimates cost more than they save. */
const FEW = 3;

/** The machines of one schedule as it grows. */
export class Loads {
  total: bigint;
  #work: Work;
  /** Doubles settle nearly every comparison, which keeps a decision cheap on hundreds of machines. */
  #rough: { work: number[]; speeds: number[] } | null = null;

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

  /** Later jobs leave it as it is. */
  work(): Work {
    return this.#work;
  }

  add(machine: number, size: bigint): void {
    const work = this.#work.slice();
    work[machine]! += size;
    this.#work = work;
    this.total += size;
    if (this.#rough) this.#rough.work[machine] = Number(work[machine]);
  }

  /** The machine on which a job would end first, exactly, leaving out the `skipped` fastest ones. */
  firstToFinish(size: bigint, skipped = 0): number {
    const { ranking } = this.model;
    if (ranking.length > FEW) return this.#firstByEstimates(size, skipped);
    let best = ranking[skipped]!;
    for (let rank = skipped + 1; rank < ranking.length; rank++) {
      if (this.#endsSooner(size, ranking[rank]!, best)) best = ranking[rank]!;
    }
    return best;
  }

  #firstByEstimates(size: bigint, skipped: number): number {
    const { ranking } = this.model;
    const { work, speeds } = (this.#rough ??= {
      work: this.#work.map(Number),
      speeds: this.model.speeds.map(Number),
    });
    const roughSize = Number(size);
    let [best, bestEnd] = [-1, Infinity];
    for (let rank = skipped; rank < ranking.length; rank++) {
      const machine = ranking[rank]!;
      const end = (work[machine]! + roughSize) / speeds[machine]!;
      if (end > bestEnd * DOUBT) continue;
      if (end * DOUBT >= bestEnd && !this.#endsSooner(size, machine, best)) continue;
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
