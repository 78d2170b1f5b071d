import { combine, type Solution } from '../../scheduling/bounded-schedule.js';
import type { ThreadPool } from '../../threads/thread-pool.js';
import type { Solver } from '../searching/solver.js';
import { REPLAY, type ReplayInput, type Replays } from './replay-task.js';

/** In characters. */
const LONG_LIST = 2000;

/** Runs a whole list under every policy and finds its optimum, with nothing stored. */
export class Simulations {
  constructor(
    private readonly solver: Solver,
    private readonly threads: ThreadPool,
  ) {}

  async run(
    input: ReplayInput,
    timeLimitMs: number,
    signal: AbortSignal,
  ): Promise<Replays & { best: Solution }> {
    const { model, sizes } = input;
    const replays = await this.threads.runIf(sizes.length >= LONG_LIST, REPLAY, input, signal);
    let best = await this.solver.solve({ model, sizes, timeLimitMs }, signal);
    // A search that was cut short may not have caught up with a policy.
    for (const run of replays.runs) best = combine(model, best, { ...run, bound: best.bound });
    return { ...replays, best };
  }
}
