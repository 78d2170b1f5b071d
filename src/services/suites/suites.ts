// Learning is kept out of the commit that finishes a round, so that it can never hold up a verdict. The maintenance does it
// soon after, and whoever reads a suite does it first, so no reader sees a suite that is behind.
import pLimit from 'p-limit';
import type { Logger } from 'pino';
import type { Database } from '../../db/database.js';
import { readRoundRecord } from '../../db/queries/queues/rounds.js';
import { dropSuiteUpdate, findSuiteUpdate, storeSuiteUpdate } from '../../db/queries/suites/suite-updates.js';
import {
  deleteSuite,
  findSuite,
  listSuites,
  type Suite,
  type SuiteRef,
} from '../../db/queries/suites/suites.js';
import { quote, Refusal } from '../../refusal.js';
import { LONG_TEXT, type ThreadPool } from '../../threads/thread-pool.js';
import { readInPages } from '../shared/paging.js';
import { UPDATE_MEMORY, TIMINGS } from './memory-task.js';

const SUITES_PER_READ = 500;

export const suiteNotFound = (name: string): Refusal =>
  new Refusal(
    'suite_not_found',
    `Nothing is remembered of a suite ${quote(name)}. A queue of that suite must finish first.`,
  );

export class Suites {
  /** One lesson at a time: it holds a whole list, and the runners of a build would all learn the same one. */
  readonly #oneAtATime = pLimit(1);

  constructor(
    private readonly db: Database,
    private readonly threads: ThreadPool,
    private readonly log: Logger,
  ) {}

  /** As it is stored. Null if nothing is remembered. */
  async memoryOf(ref: SuiteRef): Promise<string | null> {
    await this.applyPendingUpdates(ref);
    return (await findSuite(this.db, ref))?.memory ?? null;
  }

  /** A JSON map from name to seconds. */
  async timings(ref: SuiteRef, signal: AbortSignal): Promise<string> {
    const memory = await this.memoryOf(ref);
    if (memory === null) throw suiteNotFound(ref.name);
    return this.threads.runIf(memory.length >= LONG_TEXT, TIMINGS, memory, signal);
  }

  /** Up to `count` suites in the order of their names, a few at a time. */
  async *list(owner: string, cursor: string | undefined, count: number): AsyncGenerator<Suite[]> {
    await this.applyPendingUpdates({ owner });
    yield* readInPages<Suite>(count, SUITES_PER_READ, (take, after) =>
      listSuites(this.db, owner, after?.name ?? cursor, take),
    );
  }

  async forget(ref: SuiteRef): Promise<void> {
    if (!(await deleteSuite(this.db, ref))) throw suiteNotFound(ref.name);
  }

  async applyPendingUpdates(suites: Partial<SuiteRef>): Promise<void> {
    while (await findSuiteUpdate(this.db, suites)) await this.applyNextUpdate(suites);
  }

  /** Tells whether there was a lesson. */
  applyNextUpdate(suites: Partial<SuiteRef> = {}): Promise<boolean> {
    return this.#oneAtATime(async () => {
      const update = await findSuiteUpdate(this.db, suites);
      const record = update && (await readRoundRecord(this.db, update.queueId, update.round));
      if (!record) return false;
      const { memory = null, rounds = 0 } = (await findSuite(this.db, update.suite)) ?? {};
      try {
        const updated = await this.threads.runIf(
          record.length + (memory?.length ?? 0) >= LONG_TEXT,
          UPDATE_MEMORY,
          {
            memory,
            record,
            at: update.at,
          },
        );
        await storeSuiteUpdate(this.db, update, { ...updated, roundsBefore: rounds });
      } catch (error) {
        if (error instanceof Refusal) throw error;
        // Left in place, it would stop every later build of the suite.
        this.log.error(
          { err: error, queueId: update.queueId },
          'A suite could not learn from a round, and skips it',
        );
        await dropSuiteUpdate(this.db, update);
      }
      return true;
    });
  }
}
