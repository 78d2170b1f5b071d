// The schedule that local-search.ts changes in place. Its one move takes some jobs from two machines and splits them
// between the two again: `propose` finds a new split, and `accept` applies it. The "shift" of a split is the work
// that it moves from the second machine to the first, and may be negative.
//
// Sizes and work are doubles, for speed. Sizes too wide for a double are scaled and rounded in the safe direction:
// for min-max, sizes up and capacities down, and for max-min the reverse. So if this schedule meets the rounded
// targets (see ../targets.ts), it meets the exact targets too.
import { bitLength, ceilDiv, floorDiv, min } from '../../../scheduling/integers.js';
import type { Random } from '../random.js';
import type { SearchState } from '../search-state.js';
import { signOf, type Targets } from '../targets.js';
import { MAX_ITEMS, NearestSubset } from './nearest-subset.js';

export class WorkingSchedule {
  readonly sign: number;
  readonly sizes: Float64Array;
  readonly work: Float64Array;
  readonly #unit: bigint;
  #jobsOn: number[][] = [];
  readonly #subset: NearestSubset;
  // The latest proposal. `#selected` holds `#fromFirst` jobs of the first machine, followed by `#fromSecond` jobs of
  // the second. Bit i of `#mask` is set if selected job i is to go to the first machine.
  #first = 0;
  #second = 0;
  readonly #selected = new Int32Array(MAX_ITEMS);
  #fromFirst = 0;
  #fromSecond = 0;
  #mask = 0;
  #shift = 0;

  constructor(
    private readonly search: SearchState,
    private readonly random: Random,
  ) {
    const { model, jobs, bound } = search;
    search.meter.spend(10_000 + 2 * jobs.count * search.workPerJob);
    this.sign = signOf(model);
    // For max-min, a size is capped at the largest demand, so that one huge job does not cost the others precision.
    const maxSize = this.sign > 0 ? jobs.total : bound[0]!;
    const total = min(jobs.total, maxSize * BigInt(jobs.count));
    this.#unit = 1n << BigInt(Math.max(0, bitLength(total) - 52));
    const roundUp = this.sign > 0 ? this.#unit - 1n : 0n;
    this.sizes = new Float64Array(jobs.count);
    jobs.sizes.forEach((size, job) => {
      this.sizes[job] = Number(
        size >= maxSize ? ceilDiv(maxSize, this.#unit) : (size + roundUp) / this.#unit,
      );
    });
    this.work = new Float64Array(model.speeds.length);
    this.#subset = new NearestSubset(Math.min(MAX_ITEMS, jobs.count));
  }

  roundTargets(targets: Targets): Float64Array {
    const divide = this.sign > 0 ? floorDiv : ceilDiv;
    return Float64Array.from(targets, (target) => Number(divide(target, this.#unit)));
  }

  /** Replaces the schedule with one in which each job is on the machine `assignment[job]`. */
  load(assignment: Uint8Array): void {
    this.search.meter.spend(20 * assignment.length);
    this.#jobsOn = Array.from(this.work.fill(0), () => []);
    assignment.forEach((machine, job) => {
      this.#jobsOn[machine]!.push(job);
      this.work[machine]! += this.sizes[job]!;
    });
  }

  assignment(): Uint8Array {
    const assignment = new Uint8Array(this.sizes.length);
    this.#jobsOn.forEach((jobs, machine) => jobs.forEach((job) => (assignment[job] = machine)));
    return assignment;
  }

  /**
   * Selects up to `maxJobs` jobs of two machines at random, and finds the new split of them whose shift is nearest to
   * `wantedShift`. Returns that shift, or NaN if there is no other split.
   */
  propose(first: number, second: number, wantedShift: number, maxJobs: number): number {
    const [firstJobs, secondJobs] = [this.#jobsOn[first]!, this.#jobsOn[second]!];
    const count = Math.min(maxJobs, firstJobs.length + secondJobs.length);
    const fromFirst = Math.min(firstJobs.length, Math.max(count >> 1, count - secondJobs.length));
    this.search.meter.spend(120 + 20 * count + 14 * ((1 << (count >> 1)) + (1 << ((count + 1) >> 1))));
    const held = this.#selectJobs(firstJobs, 0, fromFirst);
    this.#selectJobs(secondJobs, fromFirst, count - fromFirst);

    const currentMask = (1 << fromFirst) - 1;
    const { speeds } = this.search.model;
    // Swapping all the jobs of two equally fast machines changes nothing, so that split is excluded too.
    const canMirror = count === firstJobs.length + secondJobs.length && speeds[first] === speeds[second];
    this.#mask = this.#subset.find(
      count,
      held + wantedShift,
      currentMask,
      canMirror ? currentMask ^ ((1 << count) - 1) : -1,
    );
    this.#first = first;
    this.#second = second;
    this.#fromFirst = fromFirst;
    this.#fromSecond = count - fromFirst;
    return (this.#shift = this.#mask < 0 ? NaN : this.#subset.sum - held);
  }

  /** Applies the latest proposal. */
  accept(): void {
    const [firstJobs, secondJobs] = [this.#jobsOn[this.#first]!, this.#jobsOn[this.#second]!];
    for (let i = 0; i < this.#fromFirst; i++) firstJobs.pop();
    for (let i = 0; i < this.#fromSecond; i++) secondJobs.pop();
    for (let i = 0; i < this.#fromFirst + this.#fromSecond; i++) {
      ((this.#mask >> i) & 1 ? firstJobs : secondJobs).push(this.#selected[i]!);
    }
    this.work[this.#first]! += this.#shift;
    this.work[this.#second]! -= this.#shift;
  }

  /**
   * Draws `count` of a machine's jobs at random, records them in `#selected` from `offset` on, and returns their
   * total size. The drawn jobs are moved to the end of `jobs`, where `accept` can pop them.
   */
  #selectJobs(jobs: number[], offset: number, count: number): number {
    let total = 0;
    for (let i = 0, end = jobs.length - 1; i < count; i++, end--) {
      const drawn = this.random.below(end + 1);
      const job = jobs[drawn]!;
      jobs[drawn] = jobs[end]!;
      jobs[end] = this.#selected[offset + i] = job;
      total += this.#subset.items[offset + i] = this.sizes[job]!;
    }
    return total;
  }
}
