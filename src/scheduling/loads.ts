import { sum } from './integers.js';
import { noWork, type Rules, type Work } from './rules.js';

/** An estimate is off by four roundings at most. Two that are closer than this prove nothing. */
const DOUBT = 1 + 2 ** -46;

/** The machines of one schedule as it grows. */
export class Loads {
  total: bigint;
  readonly #work: bigint[];
  // Doubles settle nearly every comparison, which keeps a decision cheap on hundreds of machines.
  readonly #roughWork: number[];
  readonly #roughSpeeds: number[];

  constructor(
    private readonly rules: Rules,
    work: Work = noWork(rules),
  ) {
    this.total = sum(work);
    this.#work = [...work];
    this.#roughWork = work.map(Number);
    this.#roughSpeeds = rules.speeds.map(Number);
  }

  workOn(machine: number): bigint {
    return this.#work[machine]!;
  }

  work(): Work {
    return [...this.#work];
  }

  add(machine: number, size: bigint): void {
    this.total += size;
    this.#roughWork[machine] = Number((this.#work[machine]! += size));
  }

  /** The machine on which a job would end first, exactly, leaving out the `skipped` fastest ones. */
  firstToFinish(size: bigint, skipped = 0): number {
    const { ranking } = this.rules;
    const roughSize = Number(size);
    let [best, bestEnd] = [-1, Infinity];
    for (let rank = skipped; rank < ranking.length; rank++) {
      const machine = ranking[rank]!;
      const end = (this.#roughWork[machine]! + roughSize) / this.#roughSpeeds[machine]!;
      if (end > bestEnd * DOUBT) continue;
      if (end * DOUBT >= bestEnd && !this.#endsSooner(size, machine, best)) continue;
      best = machine;
      bestEnd = end;
    }
    return best;
  }

  #endsSooner(size: bigint, machine: number, other: number): boolean {
    const { speeds } = this.rules;
    if (speeds[machine] === speeds[other]) return this.workOn(machine) < this.workOn(other);
    return (this.workOn(machine) + size) * speeds[other]! < (this.workOn(other) + size) * speeds[machine]!;
  }
}
