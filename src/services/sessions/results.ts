// Closing a session and reading its result. Closing queues a search for the optimum, which `SearchRunner` on any
// replica carries out. A request may wait for that search: `wait` is in seconds, and aborting `signal` ends the wait
// but not the search.
import type { Logger } from 'pino';
import type { Database } from '../../db/database.js';
import { countSearches, queueSearch, restartDelayMs } from '../../db/queries/searches.js';
import { closeSession } from '../../db/queries/sessions.js';
import type { HeapBudget } from '../../heap.js';
import type { Metrics } from '../../metrics.js';
import { Refusal } from '../../refusal.js';
import {
  PENDING_OPTIMUM,
  type Session,
  type SessionRef,
  type SessionWithOptimum,
} from '../../scheduling/session.js';
import { laneFor, type Solver } from '../searching/solver.js';
import { SearchRunner } from '../searching/search-runner.js';
import type { LongPolls } from '../shared/long-polls.js';
import { sessionOpen } from './refusals.js';
import type { Sessions } from './sessions.js';

export class Results {
  readonly runner: SearchRunner;

  constructor(
    private readonly db: Database,
    private readonly sessions: Sessions,
    private readonly searchMs: number,
    longPolls: LongPolls,
    solver: Solver,
    heap: HeapBudget,
    metrics: Metrics,
    log: Logger,
  ) {
    this.runner = new SearchRunner(db, solver, heap, metrics, log, (id) => longPolls.notify(id));
  }

  async get(ref: SessionRef, wait: number, signal?: AbortSignal): Promise<SessionWithOptimum> {
    const session = await this.sessions.waitFor(ref, ({ optimum }) => !optimum?.searching, wait, signal);
    if (!session.optimum) throw sessionOpen();
    return session;
  }

  async close(ref: SessionRef, wait: number, signal: AbortSignal): Promise<SessionWithOptimum> {
    await closeSession(this.db, ref, this.searchMs);
    this.runner.wake('quick');
    return this.get(ref, wait, signal);
  }

  /** The result for the reply to a last job. The job is already committed, so a refusal here only leaves it pending. */
  async afterLastJob(session: Session, wait: number, signal?: AbortSignal): Promise<SessionWithOptimum> {
    this.runner.wake('quick');
    try {
      return await this.get(session, wait, signal);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { ...session, optimum: PENDING_OPTIMUM };
    }
  }

  /** The result for the reply to sizes that were reported after the close, and may have started the search afresh. */
  afterNewSizes(session: Session, wait: number, signal?: AbortSignal): Promise<SessionWithOptimum> {
    setTimeout(() => this.runner.wake('quick'), restartDelayMs(session.tally.jobCount) + 1).unref();
    return this.get(session, wait, signal);
  }

  /** Queues a further search for an optimum that is not proved yet. */
  async searchOn(
    ref: SessionRef,
    timeLimitMs: number,
    wait: number,
    signal: AbortSignal,
  ): Promise<SessionWithOptimum> {
    await this.get(ref, 0);
    const lane = laneFor(timeLimitMs);
    await queueSearch(this.db, ref.id, lane, timeLimitMs);
    this.runner.wake(lane);
    return this.get(ref, wait, signal);
  }

  countUnfinished(): Promise<number> {
    return countSearches(this.db);
  }
}
