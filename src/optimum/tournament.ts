// Finds the machine on which a job would end first, without comparing all machines for every job. The jobs must come
// in descending order of size, as they do in longest-first scheduling.
//
// This is a kinetic tournament tree. The machines are the leaves of a binary tree. Each inner node is a match between
// the winners of its two children, won by the machine on which the job would end first, so the root holds the answer.
// A job of size p ends at (work + p) / speed, so a result can change in two ways:
// - A machine gets a job. The matches on its path to the root are replayed, which takes O(log machines).
// - The jobs get smaller, which favours a slower machine with less load. Each match stores the size at which its
//   result may change, its expiry size, and is replayed only when the jobs have shrunk to that size.
//
// End times are compared as doubles, and again as bigints if they are too close to call, so the answer is exact.
import type { Work } from '../scheduling/model.js';

/**
 * The factor 1 + 2⁻⁴⁵, far above the rounding error of an end time in doubles. Two end times within this factor of
 * each other are compared exactly. Raising it only causes more exact comparisons and earlier replays.
 */
const ROUNDING_MARGIN = 1 + 1 / (1 << 30) / (1 << 15);

export class Tournament {
  /** The total size of the jobs on each machine. */
  readonly #work: bigint[];
  /** 1 / speed for each machine, rounded to a double. */
  readonly #timesPerUnit: Float64Array;
  /** work / speed for each machine, rounded to a double. */
  readonly #loads: Float64Array;
  /** For each machine, the first machine of the same speed. This tests for equal speeds without bigints. */
  readonly #speedClasses: Int16Array;
  /** The tree. Match k is between the winners of 2k and 2k + 1, the root is 1, and −1 marks an unused leaf. */
  readonly #winners: Int16Array;
  /** The results of a match and of all matches below it stay valid while jobs are larger than this size. */
  readonly #expirySizes: Float64Array;
  readonly #leaves: number;
  /** The size of the current job. */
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

  /** Returns the machine on which a job would end first. `size` must not be larger than in the previous call. */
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
    // Machines are in descending order of speed, so the left winner is at least as fast as the right one.
    const fast = this.#winners[2 * match]!;
    const slow = this.#winners[2 * match + 1]!;
    const fastWins = slow < 0 || this.#endsNoLater(fast, slow);
    this.#winners[match] = fastWins ? fast : slow;
    // Smaller jobs favour the slower machine, so only a win by a strictly faster machine can expire.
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

  /** An upper bound on the job size below which the slower machine wins, or −1 if it never does. */
  #crossoverSize(fast: number, slow: number): number {
    const loadDifference = this.#loads[fast]! * ROUNDING_MARGIN - this.#loads[slow]!;
    const timeDifference = this.#timesPerUnit[slow]! - this.#timesPerUnit[fast]! * ROUNDING_MARGIN;
    if (loadDifference <= 0) return -1;
    return timeDifference > 0 ? loadDifference / timeDifference : Infinity;
  }
}
