// Reads a finished round of a queue together with its analysis, which compares the round with the optimal schedule.
//
// The first replica that is asked for an analysis computes it on a thread and stores it. Nothing records that the work
// is under way, so if that replica dies, the next request simply starts it again.
import type { Logger } from 'pino';
import type { Database } from '../../db/database.js';
import type { Queue } from '../../db/queries/queues/queues.js';
import {
  findFinishedRound,
  type FinishedRound,
  readAttendedMachines,
  readRoundRecord,
  storeAnalysis,
} from '../../db/queries/queues/rounds.js';
import { type HeapBudget, isTransient } from '../../heap.js';
import { THREADS_PER_POOL } from '../../threads/thread-pool.js';
import type { Solver } from '../searching/solver.js';
import type { LongPolls } from '../shared/long-polls.js';
import { queueNotFound, queueRunning } from './refusals.js';

/** How often a waiting request reads the round again. Raising it delays an analysis that found no free thread. */
const RETRY_MS = 250;

function wakeAfterPause(_round: FinishedRound, wake: () => void): () => void {
  const timer = setTimeout(wake, RETRY_MS);
  return () => clearTimeout(timer);
}

export class Rounds {
  /**
   * The analyses that are running, keyed by queue and round. Each holds a whole list of jobs in memory, so there are
   * never more than there are threads. A request that finds no room tries again while it waits.
   */
  readonly #searches = new Set<string>();

  constructor(
    private readonly db: Database,
    private readonly solver: Solver,
    private readonly longPolls: LongPolls,
    private readonly heap: HeapBudget,
    private readonly log: Logger,
  ) {}

  /** Waits up to `wait` seconds for the analysis. If it is not ready by then, the round is returned without it. */
  async get(
    { id, round: current, finishedAt }: Queue,
    number: number,
    wait: number,
    signal: AbortSignal,
  ): Promise<FinishedRound> {
    if (number === current && !finishedAt) throw queueRunning();
    const key = `${id} ${number}`;
    const read = async (): Promise<FinishedRound> => {
      const round = await findFinishedRound(this.db, id, number);
      if (!round) throw queueNotFound(id);
      if (!round.analysis) void this.#search(key, id, round);
      return round;
    };
    return this.longPolls.wait(key, wait, {
      read,
      isReady: ({ analysis }) => analysis !== null,
      watch: wakeAfterPause,
      signal,
    });
  }

  async #search(key: string, id: string, round: FinishedRound): Promise<void> {
    if (this.#searches.has(key) || this.#searches.size === THREADS_PER_POOL) return;
    this.#searches.add(key);
    try {
      await this.heap.during(async (reserve) => {
        const record = await readRoundRecord(this.db, id, round.number, reserve);
        const attended = await readAttendedMachines(this.db, id, round.number);
        if (record === null || attended.length === 0) return;
        await storeAnalysis(this.db, id, round, await this.solver.analyseRound(record, attended));
        this.longPolls.notify(key);
      });
    } catch (error) {
      if (!isTransient(error))
        this.log.error({ err: error, queueId: id }, "The search for a round's optimum failed");
    } finally {
      this.#searches.delete(key);
    }
  }
}
