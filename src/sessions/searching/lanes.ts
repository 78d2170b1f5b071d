import { type Lane, LANES } from '../../db/queries/searches.js';
import type { Metrics } from '../../metrics.js';
import { ThreadPool } from '../../threads/thread-pool.js';
import { combine, isOptimal, type Solution } from '../../scheduling/enclosure.js';
import { type Search, SOLVE } from './solve-task.js';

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
    return combine(search.rules, solution, (await this.attempt(nextLane, search, signal)).solution);
  }

  async attempt(lane: Lane, search: Search, signal?: AbortSignal): Promise<Attempt> {
    // A long list needs time just to be sorted, however easy it is.
    const briefTryMs = 50 + search.sizes.length / 2000;
    const timeLimitMs = lane === 'quick' ? Math.min(briefTryMs, search.timeLimitMs) : search.timeLimitMs;
    const observe = this.metrics.solverSeconds.startTimer({ lane });
    try {
      const solution = await this.#pools[lane].run(SOLVE, { ...search, timeLimitMs }, signal);
      const proved = isOptimal(search.rules, solution);
      observe({ outcome: proved ? 'optimal' : 'bounded' });
      const isOver = proved || timeLimitMs === search.timeLimitMs;
      return { solution, nextLane: isOver ? null : laneFor(search.timeLimitMs) };
    } catch (error) {
      if (!signal?.aborted) observe({ outcome: 'failed' });
      throw error;
    }
  }

  async close(): Promise<void> {
    await Promise.all(LANES.map((lane) => this.#pools[lane].close()));
  }
}
