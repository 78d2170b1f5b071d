// Runs the solver on worker threads, so that a hard search never blocks the server.
//
// The threads are in three *lanes*, each with its own pool. Every search first gets a short try in the `quick` lane,
// which settles nearly all of them. The rest go on in the `standard` or the `long` lane, by their time limit. So an
// easy search never waits behind a hard one.
import { type Lane, LANES } from '../../db/queries/searches.js';
import type { RoundAnalysis } from '../../queue/round-analysis.js';
import type { Metrics } from '../../metrics.js';
import { secondsOfWork } from '../../plans/effort.js';
import { makePlan, type Plan, type PlanRequest } from '../../plans/plan.js';
import { combine, isOptimal, type Solution } from '../../scheduling/bounded-schedule.js';
import type { SchedulingModel } from '../../scheduling/model.js';
import type { Task } from '../../threads/task.js';
import { ThreadPool } from '../../threads/thread-pool.js';
import { ANALYSE_ROUND } from '../queues/analysis-task.js';
import { type SolveRequest, SOLVE_TASK } from './solve-task.js';

const MAKE_PLAN_TASK: Task<PlanRequest, Plan> = { module: 'plans/plan.js', run: makePlan };

export function laneFor(timeLimitMs: number): Lane {
  return timeLimitMs <= 5000 ? 'standard' : 'long';
}

export interface SearchAttempt {
  solution: Solution;
  /** The lane in which to go on, or null if the search is over. */
  nextLane: Lane | null;
}

export class Solver {
  /** The second argument is the threads' niceness, so the harder a search, the more it gives way. */
  readonly #pools: Record<Lane, ThreadPool> = {
    quick: new ThreadPool('searches', 5),
    standard: new ThreadPool('searches', 15),
    long: new ThreadPool('long searches', 19),
  };

  constructor(private readonly metrics: Metrics) {}

  /** Runs a search through its lanes to the end. `SearchRunner` calls `attempt` instead, to store each step. */
  async solve(search: SolveRequest, signal?: AbortSignal): Promise<Solution> {
    const { solution, nextLane } = await this.attempt('quick', search, signal);
    if (nextLane === null) return solution;
    return combine(search.model, solution, (await this.attempt(nextLane, search, signal)).solution);
  }

  async attempt(lane: Lane, search: SolveRequest, signal?: AbortSignal): Promise<SearchAttempt> {
    // The quick try gets 50 ms, and more for a long list, which needs time just to be sorted.
    const quickTryMs = 50 + search.sizes.length / 2000;
    const timeLimitMs = lane === 'quick' ? Math.min(quickTryMs, search.timeLimitMs) : search.timeLimitMs;
    const solution = await this.#run(lane, SOLVE_TASK, { ...search, timeLimitMs }, signal);
    const isOver = isOptimal(search.model, solution) || timeLimitMs === search.timeLimitMs;
    return { solution, nextLane: isOver ? null : laneFor(search.timeLimitMs) };
  }

  /** A plan gets no quick try. To be repeatable, it must come from one search with its whole budget. */
  plan(request: PlanRequest, signal: AbortSignal): Promise<Plan> {
    return this.#run(laneFor(1000 * secondsOfWork(request.effort)), MAKE_PLAN_TASK, request, signal);
  }

  /** Compares a queue's finished round, given as its stored JSON, with the optimum. */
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
