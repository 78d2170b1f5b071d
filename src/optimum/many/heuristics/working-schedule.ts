import { bitLength, ceilDiv, floorDiv, min } from '../../../scheduling/integers.js';
import type { Random } from '../random.js';
import type { SearchState } from '../search-state.js';
import { signOf, type Targets } from '../targets.js';
import { MAX_ITEMS, NearestSubset } from './nearest-subset.js';

/**
 * A schedule in doubles that changes by splitting the jobs of two machines anew. Wide sizes are
 * rounded against it, so targets that it meets are met exactly too.
 */
export class WorkingSchedule {
  readonly sign: number;
  readonly sizes: Float64Array;
  readonly work: Float64Array;
  readonly #unit: bigint;
  #jobsOn: number[][] = [];
  readonly #subset: NearestSubset;
  // The latest proposal: its machines, the jobs in play, the first machine's before the second's, and their new split.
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
    // A giant counts only up to the largest demand, and so leaves the precision to the other jobs.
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
   * Finds another split of at maxJobs `maxJobs` jobs of two machines, which adds about `wanted` to the first.
   * Returns what it would add, or NaN if there is no other split.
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

  /** Carries out the latest proposal. */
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

  /** Draws jobs at random, moves them to the end of their list, and returns their total. */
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
