import type { Work } from '../scheduling/model.js';

/** Far more than the roundings in an estimate. Two that are closer than this are compared exactly. */
const DOUBT = 1 + 1 / (1 << 30) / (1 << 15);

/**
 * Finds the machine on which a job would end first, exactly, for jobs that never get larger. A knockout
 * tournament replays only the matches that may have changed, so a job costs the logarithm of the machines.
 */
export class Tournament {
  readonly #work: bigint[];
  /** The time for a unit of size, and the load, of each machine, as estimates. */
  readonly #paces: Float64Array;
  readonly #loads: Float64Array;
  /** Equal speeds have equal tiers. */
  readonly #tiers: Int16Array;
  /** Match k is between the winners of matches 2k and 2k + 1. The machines are the leaves, and −1 is a bye. */
  readonly #winners: Int16Array;
  /** A match and all below it stand while jobs are larger than this. */
  readonly #expiries: Float64Array;
  readonly #leaves: number;
  #size = -1n;
  #roughSize = 0;

  /** `speeds` are in descending order, and a tie goes to the earlier machine. */
  constructor(private readonly speeds: readonly bigint[]) {
    const leaves = (this.#leaves = 1 << (32 - Math.clz32(speeds.length - 1)));
    this.#work = speeds.map(() => 0n);
    this.#paces = Float64Array.from(speeds, (speed) => 1 / Number(speed));
    this.#loads = new Float64Array(speeds.length);
    this.#tiers = Int16Array.from(speeds, (speed) => speeds.indexOf(speed));
    this.#winners = new Int16Array(2 * leaves).fill(-1);
    this.#winners.set(Array.from(speeds.keys()), leaves);
    this.#expiries = new Float64Array(2 * leaves).fill(Infinity, 0, leaves).fill(-1, leaves);
  }

  get work(): Work {
    return this.#work;
  }

  firstToFinish(size: bigint): number {
    if (size !== this.#size) {
      this.#size = size;
      this.#roughSize = Number(size);
      this.#replayExpired(1);
    }
    return this.#winners[1]!;
  }

  add(machine: number, size: bigint): void {
    this.#loads[machine] = Number((this.#work[machine]! += size)) * this.#paces[machine]!;
    for (let match = (this.#leaves + machine) >> 1; match > 0; match >>= 1) this.#play(match);
  }

  #replayExpired(match: number): void {
    if (this.#roughSize > this.#expiries[match]!) return;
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
    const canTurn = fastWins && slow >= 0 && this.#tiers[fast] !== this.#tiers[slow];
    const expiry = canTurn ? this.#turningSize(fast, slow) : -1;
    this.#expiries[match] = Math.max(expiry, this.#expiries[2 * match]!, this.#expiries[2 * match + 1]!);
  }

  #endsNoLater(fast: number, slow: number): boolean {
    const fastEnd = this.#loads[fast]! + this.#roughSize * this.#paces[fast]!;
    const slowEnd = this.#loads[slow]! + this.#roughSize * this.#paces[slow]!;
    if (fastEnd * DOUBT < slowEnd) return true;
    if (slowEnd * DOUBT < fastEnd) return false;
    const [fastWork, slowWork] = [this.#work[fast]!, this.#work[slow]!];
    if (this.#tiers[fast] === this.#tiers[slow]) return fastWork <= slowWork;
    return (fastWork + this.#size) * this.speeds[slow]! <= (slowWork + this.#size) * this.speeds[fast]!;
  }

  /** No less than the size at which the slower machine would take the lead. */
  #turningSize(fast: number, slow: number): number {
    const lag = this.#loads[fast]! * DOUBT - this.#loads[slow]!;
    const gain = this.#paces[slow]! - this.#paces[fast]! * DOUBT;
    if (lag <= 0) return -1;
    return gain > 0 ? lag / gain : Infinity;
  }
}
