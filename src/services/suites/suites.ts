// A suite is a name for a list of jobs that is run again and again. It remembers how long the jobs took, so that its
// next queue starts with good estimates.
//
// The commit that finishes a round does not update the suite, because that work could delay the verdict. It only
// records a pending update. The maintenance loop applies the update soon afterwards, and every read of a suite applies
// its pending updates first, so no reader sees stale timings.
import pLimit from 'p-limit';
import type { Logger } from 'pino';
import type { Database } from '../../db/database.js';
import { readRoundRecord } from '../../db/queries/queues/rounds.js';
import {
  dropSuiteUpdate,
  findSuiteUpdate,
  storeSuiteUpdate,
  type SuiteUpdate,
} from '../../db/queries/suites/suite-updates.js';
import {
  deleteSuite,
  findSuite,
  listSuites,
  type Suite,
  type SuiteRef,
} from '../../db/queries/suites/suites.js';
import { type HeapBudget, type Reserve, isTransient } from '../../heap.js';
import { quote, Refusal } from '../../refusal.js';
import { LONG_TEXT, type ThreadPool } from '../../threads/thread-pool.js';
import { readInPages } from '../shared/paging.js';
import { TIMINGS, UPDATE_MEMORY } from './memory-task.js';

/** The rows that one query reads. Raising it saves queries, but blocks other requests for longer. */
const SUITES_PER_READ = 500;

export const suiteNotFound = (name: string): Refusal =>
  new Refusal(
    'suite_not_found',
    `Nothing is remembered of a suite ${quote(name)}. A queue of that suite must finish first.`,
  );

export class Suites {
  /**
   * Updates run one at a time. Each holds a whole list of jobs in memory, and the runners of a build would otherwise
   * all compute the same update at once.
   */
  readonly #oneAtATime = pLimit(1);

  constructor(
    private readonly db: Database,
    private readonly threads: ThreadPool,
    private readonly heap: HeapBudget,
    private readonly log: Logger,
  ) {}

  /** Returns the suite's `Memory` as stored JSON, or null if nothing is remembered. */
  async memoryOf(ref: SuiteRef, reserve: Reserve): Promise<string | null> {
    await this.applyPendingUpdates(ref);
    return (await findSuite(this.db, ref, reserve))?.memory ?? null;
  }

  /** Returns a JSON map from each job's name to its seconds. */
  async timings(ref: SuiteRef, reserve: Reserve, signal: AbortSignal): Promise<string> {
    const memory = await this.memoryOf(ref, reserve);
    if (memory === null) throw suiteNotFound(ref.name);
    return this.threads.offloadIf(memory.length >= LONG_TEXT, TIMINGS, memory, signal);
  }

  /** Yields up to `count` suites in the order of their names, a few at a time. */
  async *list(owner: string, cursor: string | undefined, count: number): AsyncGenerator<Suite[]> {
    await this.applyPendingUpdates({ owner });
    yield* readInPages<Suite>(count, SUITES_PER_READ, (take, after) =>
      listSuites(this.db, owner, after?.name ?? cursor, take),
    );
  }

  async forget(ref: SuiteRef): Promise<void> {
    if (!(await deleteSuite(this.db, ref))) throw suiteNotFound(ref.name);
  }

  /** Applies all pending updates of one suite, or of all of an owner's suites if no name is given. */
  async applyPendingUpdates(suites: Partial<SuiteRef>): Promise<void> {
    while (await findSuiteUpdate(this.db, suites)) await this.applyNextUpdate(suites);
  }

  /** Tries to apply the oldest pending update of these suites, and returns whether there was one. */
  applyNextUpdate(suites: Partial<SuiteRef> = {}): Promise<boolean> {
    return this.#oneAtATime(async () => {
      const update = await findSuiteUpdate(this.db, suites);
      if (!update) return false;
      try {
        await this.heap.during((reserve) => this.#apply(update, reserve));
      } catch (error) {
        if (isTransient(error)) throw error;
        // The update is dropped, because it would fail again and block every later build of the suite.
        this.log.error(
          { err: error, queueId: update.queueId },
          'A suite could not learn from a round, and skips it',
        );
        await dropSuiteUpdate(this.db, update);
      }
      return true;
    });
  }

  async #apply(update: SuiteUpdate, reserve: Reserve): Promise<void> {
    const record = await readRoundRecord(this.db, update.queueId, update.round, reserve);
    if (record === null) return;
    const { memory = null, rounds = 0 } = (await findSuite(this.db, update.suite, reserve)) ?? {};
    const isLong = record.length + (memory?.length ?? 0) >= LONG_TEXT;
    const updated = await this.threads.offloadIf(isLong, UPDATE_MEMORY, { memory, record, at: update.at });
    await storeSuiteUpdate(this.db, update, { ...updated, roundsBefore: rounds });
  }
}
