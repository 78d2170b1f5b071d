// Finds the optimum of each closed session, in the background.
//
// The searches wait in the table `results`, which all replicas share. A replica takes one by leasing its row for a few
// seconds, and renews the lease while the solver runs. If the replica dies, the lease expires and another one takes the
// search. A replica takes only as many searches as it has threads for, in each of the lanes that solver.ts describes.
import type { Logger } from 'pino';
import type { Database } from '../../db/database.js';
import { readStream } from '../../db/queries/jobs.js';
import {
  type Lane,
  LANES,
  type SearchLease,
  LEASE_MS,
  renewLease,
  returnLease,
  storeProgress,
  takeLease,
} from '../../db/queries/searches.js';
import { findSession } from '../../db/queries/sessions.js';
import { type HeapBudget, isTransient, type Reserve } from '../../heap.js';
import type { Metrics } from '../../metrics.js';
import { combine, isOptimal, perfectSplit } from '../../scheduling/bounded-schedule.js';
import { sum } from '../../scheduling/integers.js';
import { ratioOf } from '../../scheduling/model.js';
import { THREADS_PER_POOL } from '../../threads/thread-pool.js';
import type { SearchAttempt, Solver } from './solver.js';

/** How often to check for searches that other replicas queued. Raising it delays those. */
const POLL_MS = 1000;
/** After this many failed attempts, a search ends with what is known. More would let it crash more threads. */
const MAX_ATTEMPTS = 3;

export class SearchRunner {
  readonly #workers: Record<Lane, Set<Promise<void>>> = {
    quick: new Set(),
    standard: new Set(),
    long: new Set(),
  };
  /** The lanes in which a search may have been queued since a worker last checked. */
  readonly #woken = new Set<Lane>();
  readonly #stopping = new AbortController();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly db: Database,
    private readonly solver: Solver,
    private readonly heap: HeapBudget,
    private readonly metrics: Metrics,
    private readonly log: Logger,
    private readonly onFinished: (sessionId: string) => void,
  ) {}

  start(): void {
    const wakeAll = (): void => LANES.forEach((lane) => this.wake(lane));
    this.#timer = setInterval(wakeAll, POLL_MS);
    wakeAll();
  }

  /** Tells the runner that a search may be waiting in this lane. */
  wake(lane: Lane): void {
    const workers = this.#workers[lane];
    this.#woken.add(lane);
    if (workers.size === THREADS_PER_POOL || this.#stopping.signal.aborted) return;
    const worker = this.#searchUntilEmpty(lane).finally(() => workers.delete(worker));
    workers.add(worker);
  }

  /** Hands running searches back to the queue. */
  async stop(): Promise<void> {
    clearInterval(this.#timer);
    this.#stopping.abort();
    await Promise.all(LANES.flatMap((lane) => [...this.#workers[lane]]));
  }

  async #searchUntilEmpty(lane: Lane): Promise<void> {
    try {
      while (!this.#stopping.signal.aborted && this.#woken.delete(lane)) {
        const lease = await takeLease(this.db, lane);
        if (!lease) continue;
        this.wake(lane);
        await this.#whileLeased(lease, (signal) =>
          this.heap.during((reserve) => this.#search(lane, lease, reserve, signal)),
        );
      }
    } catch (error) {
      // The lease will expire, and the search will be taken again.
      if (!isTransient(error)) this.log.error({ err: error }, 'A search failed');
    }
  }

  /** Renews the lease while `work` runs, and aborts it if the lease is lost or the service stops. */
  async #whileLeased(lease: SearchLease, work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const renew = async (): Promise<void> => {
      if (!(await renewLease(this.db, lease).catch(() => true))) abort();
    };
    const heartbeat = setInterval(() => void renew(), LEASE_MS / 5);
    if (this.#stopping.signal.aborted) abort();
    this.#stopping.signal.addEventListener('abort', abort);
    try {
      await work(controller.signal);
    } catch (error) {
      if (controller.signal.aborted || isTransient(error)) await returnLease(this.db, lease);
      if (!controller.signal.aborted) throw error;
    } finally {
      clearInterval(heartbeat);
      this.#stopping.signal.removeEventListener('abort', abort);
    }
  }

  async #search(lane: Lane, lease: SearchLease, reserve: Reserve, signal: AbortSignal): Promise<void> {
    const session = await findSession(this.db, { id: lease.sessionId });
    if (!session?.optimum) return;
    const { machines, tally, optimum } = session;
    const { model } = machines;

    let attempt: SearchAttempt | null = null;
    if (lease.attempts <= MAX_ATTEMPTS) {
      const stream = await readStream(this.db, session, reserve, signal);
      if (!stream) return;
      attempt = await this.solver.attempt(
        lane,
        { model, sizes: stream.sizes, timeLimitMs: lease.searchMs },
        signal,
      );
    } else {
      this.log.error({ sessionId: session.id }, 'A search keeps failing. The best schedule so far stands');
    }

    // Before any search, the best known schedule is the online one.
    const { work } = tally;
    const known = { ...(optimum.best ?? { work, bound: perfectSplit(model, sum(work)) }), assignment: null };
    const best = attempt ? combine(model, known, attempt.solution) : known;
    const proved = isOptimal(model, best);
    const nextLane = proved ? null : (attempt?.nextLane ?? null);
    const wasStored = await storeProgress(this.db, lease, {
      status: proved ? 'optimal' : nextLane ? optimum.status : 'bounded',
      best,
      assignment: best.assignment,
      nextLane,
    });
    if (nextLane) return this.wake(nextLane);
    // There is no ratio if the online schedule left a machine empty under max-min.
    const ratio = ratioOf(model, work, best.work);
    if (wasStored && ratio !== null)
      this.metrics.sessionRatios.observe({ objective: model.objective }, ratio);
    this.onFinished(session.id);
  }
}
