import type { Work } from '../scheduling/model.js';

/** Far more than the roundings in an estimate. Two that are closer than this are compared exactly. */
const ROUNDING_MARGIN = 1 + 1 / (1 << 30) / (1 << 15);

/**
 * Finds the machine on which a job would end first, exactly, for jobs that never get larger. A knockout
 * tournament replays only the matches that may have changed, so a job costs the logarithm of the machines.
 */
export class Tournament {
  readonly #work: bigint[];
  /** The time for a unit of size, and the load, of each machine, as estimates. */
  readonly #timesPerUnit: Float64Array;
  readonly #loads: Float64Array;
  /** Equal speeds have equal tiers. */
  readonly #speedClasses: Int16Array;
  /** Match k is between the winners of matches 2k and 2k + 1. The machines are the leaves, and −1 is a bye. */
  readonly #winners: Int16Array;
  /** A match and all below it stand while jobs are larger than this. */
  readonly #expirySizes: Float64Array;
  readonly #leaves: number;
  #size = -1n;
  #approximateSize = 0;

  /** `speeds` are in descending order, and a tie goes to the earlier machine. */
  constructor(private readonly speeds: readonly bigint[]) {
    const leaves = (this.#leaves = 1 << (32 - Math.clz32(speeds.length - 1)));
    this.#work = speeds.map(() => 0n);
    this.#timesPerUnit = Float64Array.from(speeds, (speed) => 1 / Number(speed));
    this.#loads = new Float64Array(speeds.length);
    this.#speedClasses = Int16Array.from(speeds, (speed) => speeds.indexOf(speed));
    this.#winners = new Int16Array(2 * leaves).fill(-1);
    this.#winners.set(Array.from(speeds.keys()), leaves);
    this.#expirySizes = new Float64Array(2 * leaves).fill(Infinity, 0, leaves).fill(-1, leaves);
  }

  get work(): Work {
    return this.#work;
  }

  firstToFinish(size: bigint): number {
    if (size !== this.#size) {
      this.#size = size;
      this.#approximateSize = Number(size);
      this.#replayExpired(1);
    }
    return this.#winners[1]!;
  }

  add(machine: number, size: bigint): void {
    this.#loads[machine] = Number((this.#work[machine]! += size)) * this.#timesPerUnit[machine]!;
    for (let match = (this.#leaves + machine) >> 1; match > 0; match >>= 1) this.#play(match);
  }

  #replayExpired(match: number): void {
    if (this.#approximateSize > this.#expirySizes[match]!) return;
    this.#replayExpired(2 * match);
    this.#replayExpired(2 * match + 1);
    this.#play(match);
  }

  #play(match: number): void {
    const fast = this.#winners[2 * match]!;
    const slow = this.#winners[2 * match + 1]!;
    const fastWins = slow < 0 || this.#endsNoLater(fast, slow);
    this.#winners[match] = fastWins ? fast : slow;
    // Smaller jobs only ever favour the slower machine.
    const canChange = fastWins && slow >= 0 && this.#speedClasses[fast] !== this.#speedClasses[slow];
    const expiry = canChange ? this.#crossoverSize(fast, slow) : -1;
    this.#expirySizes[match] = Math.max(
      expiry,
      this.#expirySizes[2 * match]!,
      this.#expirySizes[2 * match + 1]!,
    );
  }

  #endsNoLater(fast: number, slow: number): boolean {
    const fastEnd = this.#loads[fast]! + this.#approximateSize * this.#timesPerUnit[fast]!;
    const slowEnd = this.#loads[slow]! + this.#approximateSize * this.#timesPerUnit[slow]!;
    if (fastEnd * ROUNDING_MARGIN < slowEnd) return true;
    if (slowEnd * ROUNDING_MARGIN < fastEnd) return false;
    const [fastWork, slowWork] = [this.#work[fast]!, this.#work[slow]!];
    if (this.#speedClasses[fast] === this.#speedClasses[slow]) return fastWork <= slowWork;
    return (fastWork + this.#size) * this.speeds[slow]! <= (slowWork + this.#size) * this.speeds[fast]!;
  }

  /** No less than the size at which the slower machine would take the lead. */
  #crossoverSize(fast: number, slow: number): number {
    const loadDifference = this.#loads[fast]! * ROUNDING_MARGIN - this.#loads[slow]!;
    const timeDifference = this.#timesPerUnit[slow]! - this.#timesPerUnit[fast]! * ROUNDING_MARGIN;
    if (loadDifference <= 0) return -1;
    return timeDifference > 0 ? loadDifference / timeDifference : Infinity;
  }
}
