// The state that all methods of the many-machine solver share: the jobs (largest first), the machines (fastest
// first), the best schedule so far and the proved bound.
//
// The methods communicate only through this state. A method that finds a schedule calls `offer`, and a method that
// proves some targets impossible calls `refute`. The targets from `bound` to `improving` are "open": it is not yet
// known whether a schedule meets them. When none are open, the best schedule is optimal. targets.ts defines targets,
// and what it means for them to be tighter or looser.
import { perfectSplit } from '../../scheduling/bounded-schedule.js';
import { bitLength } from '../../scheduling/integers.js';
import { Loads } from '../../scheduling/loads.js';
import { greedyChoice } from '../../scheduling/policies/greedy.js';
import { beats, gapBetween, noWork, type SchedulingModel, valueOf } from '../../scheduling/model.js';
import type { Budget } from '../budget.js';
import type { Schedule } from '../longest-first.js';
import type { SortedSizes } from '../sorted-sizes.js';
import { isTighter, nextLooser, type Targets, targetsAt, targetsBeating } from './targets.js';
import { WorkMeter } from './interleaving.js';

/** Stands for the machine of a job that a partial schedule has not placed. */
export const UNPLACED = -1;

export class SearchState {
  readonly meter: WorkMeter;
  /** The work units to charge for a few bigint operations on one job. Wider numbers cost more. */
  readonly workPerJob: number;
  /** The work units to charge for computing one list of targets. */
  readonly workPerTargets: number;
  best: Schedule;
  /** The tightest targets that have not been refuted. */
  bound: Targets;
  /** The loosest targets that the best schedule misses. Any schedule that meets them is an improvement. */
  improving: Targets;
  /** Whether the best schedule is proved optimal, or as near to the bound as the budget asks. */
  isFinished = false;
  readonly #enoughGap: number;

  constructor(
    readonly model: SchedulingModel,
    readonly jobs: SortedSizes,
    initial: Schedule,
    budget: Budget,
  ) {
    this.meter = new WorkMeter(budget);
    this.#enoughGap = budget.enoughGap;
    const [sizeBits, speedBits] = [bitLength(jobs.total), bitLength(model.speeds[0]!)];
    this.workPerJob = 30 + sizeBits / 8;
    this.workPerTargets = 1000 + model.speeds.length * (250 + 2 * (sizeBits + speedBits));
    this.best = initial;
    this.bound = targetsAt(model, valueOf(model, perfectSplit(model, jobs.total)));
    this.improving = targetsBeating(model, initial.work);
    this.#updateIsFinished();
  }

  /** Whether it is still unknown if some schedule meets the targets. */
  isOpen(targets: Targets): boolean {
    return !isTighter(this.model, targets, this.bound) && !isTighter(this.model, this.improving, targets);
  }

  /**
   * Turns a partial schedule into a full one. `placed[job]` is the job's machine. Jobs that are UNPLACED, or beyond
   * the end of `placed`, are placed greedily.
   */
  complete(placed: ArrayLike<number>): Schedule {
    const { model } = this;
    const { sizes, count } = this.jobs;
    this.meter.spend(count * this.workPerJob + this.workPerTargets);
    const assignment = new Uint8Array(count);
    const work = noWork(model);
    const unplaced: number[] = [];
    for (let job = 0; job < count; job++) {
      const machine = placed[job] ?? UNPLACED;
      if (machine === UNPLACED) unplaced.push(job);
      else work[(assignment[job] = machine)]! += sizes[job]!;
    }

    this.meter.spend(unplaced.length * (3 * this.workPerJob + 3 * work.length));
    const loads = new Loads(model, work);
    for (const job of unplaced) {
      assignment[job] = greedyChoice(model, loads, sizes[job]!);
      loads.add(assignment[job]!, sizes[job]!);
    }
    return { work: loads.work(), assignment };
  }

  /** Completes a partial schedule, and keeps the result if it is the best so far. */
  offer(placed: ArrayLike<number>): void {
    const { model } = this;
    const { work, assignment } = this.complete(placed);
    if (!beats(model, work, this.best.work)) return;
    this.best = { work, assignment };
    this.improving = targetsBeating(model, work);
    this.#updateIsFinished();
  }

  /** Records that no schedule meets the targets, which the caller must have proved, and moves the bound past them. */
  refute(targets: Targets): void {
    if (isTighter(this.model, targets, this.bound)) return;
    this.bound = nextLooser(this.model, targets);
    this.#updateIsFinished();
    this.meter.spend(this.workPerTargets);
  }

  #updateIsFinished(): void {
    this.isFinished =
      isTighter(this.model, this.improving, this.bound) ||
      (this.#enoughGap > 0 && gapBetween(this.model, this.best.work, this.bound) <= this.#enoughGap);
  }
}
