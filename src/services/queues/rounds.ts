// A finished round beside its optimum. That is worked out when it is first asked for, by the replica that is asked,
// and stored. If that replica dies, the next request starts again.
import type { Logger } from 'pino';
import type { Database } from '../../db/database.js';
import type { Queue } from '../../db/queries/queues/queues.js';
import {
  type FinishedRound,
  findFinishedRound,
  readAttendedMachines,
  readRoundRecord,
  storeAnalysis,
} from '../../db/queries/queues/rounds.js';
import { Refusal } from '../../refusal.js';
import { THREADS_PER_POOL } from '../../threads/thread-pool.js';
import type { Solver } from '../searching/solver.js';
import type { ResultWaiter } from '../shared/result-waiter.js';
import { queueNotFound, queueRunning } from './refusals.js';

export class Rounds {
  /** By queue and round. Each holds a whole list, so there are no more than threads. Other requests try again as they wait. */
  readonly #searches = new Set<string>();

  constructor(
    private readonly db: Database,
    private readonly solver: Solver,
    private readonly resultWaiter: ResultWaiter,
    private readonly log: Logger,
  ) {}

  /** `wait` is in seconds. */
  async get(
    { id, round: current, finishedAt }: Queue,
    number: number,
    wait: number,
    signal: AbortSignal,
  ): Promise<FinishedRound> {
    if (number > current)
      throw new Refusal('invalid_field', `There is no round ${number}. The latest is ${current}.`);
    if (number === current && !finishedAt) throw queueRunning();
    const key = `${id} ${number}`;
    const read = async (): Promise<FinishedRound> => {
      const round = await findFinishedRound(this.db, id, number);
      if (!round) throw queueNotFound(id);
      if (!round.analysis) void this.#search(key, id, number);
      return round;
    };
    return this.resultWaiter.wait(key, wait, { read, isPending: ({ analysis }) => !analysis, signal });
  }

  async #search(key: string, id: string, number: number): Promise<void> {
    if (this.#searches.has(key) || this.#searches.size === THREADS_PER_POOL) return;
    this.#searches.add(key);
    try {
      const [record, attended] = await Promise.all([
        readRoundRecord(this.db, id, number),
        readAttendedMachines(this.db, id, number),
      ]);
      if (record === null || attended.length === 0) return;
      await storeAnalysis(this.db, id, number, await this.solver.analyseRound(record, attended));
      this.resultWaiter.notify(key);
    } catch (error) {
      // An outage has been logged where it was found.
      if (!(error instanceof Refusal))
        this.log.error({ err: error, queueId: id }, "The search for a round's optimum failed");
    } finally {
      this.#searches.delete(key);
    }
  }
}
