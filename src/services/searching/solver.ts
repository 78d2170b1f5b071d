import { type Lane, LANES } from '../../db/queries/searches.js';
import type { RoundAnalysis } from '../../queue/hindsight.js';
import type { Metrics } from '../../metrics.js';
import { secondsOfWork } from '../../plans/effort.js';
import { makePlan, type Plan, type PlanRequest } from '../../plans/plan.js';
import { combine, isOptimal, type Solution } from '../../scheduling/bounded-schedule.js';
import type { SchedulingModel } from '../../scheduling/model.js';
import type { Task } from '../../threads/task.js';
import { ThreadPool } from '../../threads/thread-pool.js';
import { ANALYSE_ROUND } from '../queues/analysis-task.js';
import { type Search, SOLVE } from './solve-task.js';

const MAKE_PLAN: Task<PlanRequest, Plan> = { module: 'plans/plan.js', run: makePlan };

export function laneFor(timeLimitMs: number): Lane {
  return timeLimitMs <= 5000 ? 'standard' : 'long';
}

export interface Attempt {
  solution: Solution;
  /** Where to go on, or null if the search is over. */
  nextLane: Lane | null;
}

/** The solver, in worker threads. */
export class Solver {
  readonly #pools: Record<Lane, ThreadPool> = {
    quick: new ThreadPool('searches', 5),
    standard: new ThreadPool('searches', 15),
    long: new ThreadPool('long searches', 19),
  };

  constructor(private readonly metrics: Metrics) {}

  /** A whole search, for callers that do not keep their own queue. */
  async solve(search: Search, signal?: AbortSignal): Promise<Solution> {
    const { solution, nextLane } = await this.attempt('quick', search, signal);
    if (nextLane === null) return solution;
    return combine(search.model, solution, (await this.attempt(nextLane, search, signal)).solution);
  }

  async attempt(lane: Lane, search: Search, signal?: AbortSignal): Promise<Attempt> {
    // A long list needs time just to be sorted, however easy it is.
    const briefTryMs = 50 + search.sizes.length / 2000;
    const timeLimitMs = lane === 'quick' ? Math.min(briefTryMs, search.timeLimitMs) : search.timeLimitMs;
    const solution = await this.#run(lane, SOLVE, { ...search, timeLimitMs }, signal);
    const isOver = isOptimal(search.model, solution) || timeLimitMs === search.timeLimitMs;
    return { solution, nextLane: isOver ? null : laneFor(search.timeLimitMs) };
  }

  /** A plan gets no brief try first, since it must come from one search with the whole of its budget. */
  plan(request: PlanRequest, signal: AbortSignal): Promise<Plan> {
    return this.#run(laneFor(1000 * secondsOfWork(request.effort)), MAKE_PLAN, request, signal);
  }

  /** For a queue's finished round, given as its stored record. */
  analyseRound(record: string, attended: number[]): Promise<RoundAnalysis> {
    return this.#pools.standard.run(ANALYSE_ROUND, { record, attended });
  }

  async #run<Input extends { model: SchedulingModel }, Output extends Solution>(
    lane: Lane,
    task: Task<Input, Output>,
    input: Input,
    signal?: AbortSignal,
  ): Promise<Output> {
    const observe = this.metrics.solverSeconds.startTimer({ lane });
    try {
      const solution = await this.#pools[lane].run(task, input, signal);
      observe({ outcome: isOptimal(input.model, solution) ? 'optimal' : 'bounded' });
      return solution;
    } catch (error) {
      if (!signal?.aborted) observe({ outcome: 'failed' });
      throw error;
    }
  }

  async close(): Promise<void> {
    await Promise.all(LANES.map((lane) => this.#pools[lane].close()));
  }
}
