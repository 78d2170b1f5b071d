import { combine, type Solution } from '../../scheduling/bounded-schedule.js';
import type { ThreadPool } from '../../threads/thread-pool.js';
import type { Solver } from '../searching/solver.js';
import { REPLAY_TASK, type ReplayInput, type Replays } from './replay-task.js';

/**
 * A list with at least this many characters is replayed on a thread. Raising it lets longer ones block other requests.
 */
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
    const replays = await this.threads.offloadIf(sizes.length >= LONG_LIST, REPLAY_TASK, input, signal);
    let best = await this.solver.solve({ model, sizes, timeLimitMs }, signal);
    // A search that was cut short may have found a worse schedule than one of the policies did.
    for (const run of replays.runs) best = combine(model, best, { ...run, bound: best.bound });
    return { ...replays, best };
  }
}
