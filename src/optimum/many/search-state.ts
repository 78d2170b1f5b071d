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

export const UNPLACED = -1;

/**
 * What the methods share: the jobs, largest first, the machines, fastest first, the best schedule so
 * far and the proved bound. Some methods offer schedules and others refute targets, until the two meet.
 */
export class SearchState {
  readonly meter: WorkMeter;
  /** The cost of a few operations in bigint on one job, which grows with the width of the numbers. */
  readonly workPerJob: number;
  /** The cost of deriving one list of targets. */
  readonly workPerTargets: number;
  best: Schedule;
  /** The tightest targets that are not refuted. */
  bound: Targets;
  /** The loosest targets that the best schedule misses. */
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

  /** Whether it would be news that the targets can be met, and also that they cannot. */
  isOpen(targets: Targets): boolean {
    return !isTighter(this.model, targets, this.bound) && !isTighter(this.model, this.improving, targets);
  }

  /** Takes the machines of some jobs, and places greedily those that are UNPLACED or past the end. */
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

  /** Completes a schedule, and keeps it if it is the best so far. */
  offer(placed: ArrayLike<number>): void {
    const { model } = this;
    const { work, assignment } = this.complete(placed);
    if (!beats(model, work, this.best.work)) return;
    this.best = { work, assignment };
    this.improving = targetsBeating(model, work);
    this.#updateIsFinished();
  }

  /** Reports a proof that no schedule meets the targets. */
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
