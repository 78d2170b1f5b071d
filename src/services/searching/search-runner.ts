import type { Logger } from 'pino';
import type { Database } from '../../db/database.js';
import { readStream } from '../../db/queries/jobs.js';
import {
  type Lane,
  LANES,
  type Lease,
  LEASE_MS,
  renewLease,
  returnLease,
  storeProgress,
  takeLease,
} from '../../db/queries/searches.js';
import { findSession } from '../../db/queries/sessions.js';
import { Refusal } from '../../refusal.js';
import { combine, isOptimal, perfectSplit } from '../../scheduling/bounded-schedule.js';
import { sum } from '../../scheduling/integers.js';
import { THREADS_PER_POOL } from '../../threads/thread-pool.js';
import type { Attempt, Solver } from './solver.js';

const POLL_MS = 1000;
const MAX_ATTEMPTS = 3;

/** Works off the queue of searches that all replicas share, taking only what it has a thread for. */
export class SearchRunner {
  readonly #workers: Record<Lane, Set<Promise<void>>> = {
    quick: new Set(),
    standard: new Set(),
    long: new Set(),
  };
  /** The lanes that may have had work queued since a worker last looked. */
  readonly #woken = new Set<Lane>();
  readonly #stopping = new AbortController();
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly db: Database,
    private readonly solver: Solver,
    private readonly log: Logger,
    private readonly onFinished: (sessionId: string) => void,
  ) {}

  start(): void {
    const wakeAll = (): void => LANES.forEach((lane) => this.wake(lane));
    this.#timer = setInterval(wakeAll, POLL_MS);
    wakeAll();
  }

  wake(lane: Lane): void {
    const workers = this.#workers[lane];
    this.#woken.add(lane);
    if (workers.size === THREADS_PER_POOL || this.#stopping.signal.aborted) return;
    const worker = this.#drain(lane).finally(() => workers.delete(worker));
    workers.add(worker);
  }

  /** Hands running searches back to the queue. */
  async stop(): Promise<void> {
    clearInterval(this.#timer);
    this.#stopping.abort();
    await Promise.all(LANES.flatMap((lane) => [...this.#workers[lane]]));
  }

  async #drain(lane: Lane): Promise<void> {
    try {
      while (!this.#stopping.signal.aborted && this.#woken.delete(lane)) {
        const lease = await takeLease(this.db, lane);
        if (!lease) continue;
        this.wake(lane);
        await this.#hold(lease, (signal) => this.#search(lane, lease, signal));
      }
    } catch (error) {
      // The lease runs out, and the search is taken again. An outage has been logged where it was found.
      if (!(error instanceof Refusal)) this.log.error({ err: error }, 'A search failed');
    }
  }

  /** Renews the lease while `work` runs, and aborts it if the lease is lost or the service stops. */
  async #hold(lease: Lease, work: (signal: AbortSignal) => Promise<void>): Promise<void> {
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
      if (controller.signal.aborted || error instanceof Refusal) await returnLease(this.db, lease);
      if (!controller.signal.aborted) throw error;
    } finally {
      clearInterval(heartbeat);
      this.#stopping.signal.removeEventListener('abort', abort);
    }
  }

  async #search(lane: Lane, lease: Lease, signal: AbortSignal): Promise<void> {
    const session = await findSession(this.db, { id: lease.sessionId });
    if (!session?.optimum) return;
    const { machines, tally, optimum } = session;
    const { model } = machines;

    let attempt: Attempt | null = null;
    if (lease.attempts <= MAX_ATTEMPTS) {
      const stream = await readStream(this.db, session);
      if (!stream) return;
      attempt = await this.solver.attempt(
        lane,
        { model, sizes: stream.sizes, timeLimitMs: lease.searchMs },
        signal,
      );
    } else {
      this.log.error({ sessionId: session.id }, 'A search keeps failing. The best schedule so far stands');
    }

    const { work } = tally;
    const known = { ...(optimum.best ?? { work, bound: perfectSplit(model, sum(work)) }), assignment: null };
    const best = attempt ? combine(model, known, attempt.solution) : known;
    const proved = isOptimal(model, best);
    const nextLane = proved ? null : (attempt?.nextLane ?? null);
    await storeProgress(this.db, lease, {
      status: proved ? 'optimal' : nextLane ? optimum.status : 'bounded',
      best,
      assignment: best.assignment,
      nextLane,
    });
    if (nextLane) this.wake(nextLane);
    else this.onFinished(session.id);
  }
}
