// A queue's requests gather at one desk on each replica, and one commit serves all that are there. So a queue takes
// one connection at most, and a request that waits takes none.
import type { Database } from '../../../db/database.js';
import type { QueueRef } from '../../../db/queries/queues/queues.js';
import type { Metrics } from '../../../metrics.js';
import { overloaded } from '../../../refusal.js';
import { Boards } from './queue-cache.js';
import { VersionPoller } from '../../shared/version-poller.js';
import { type Call, type Errand, receive, type Visit } from './process-batch.js';

/** At one desk: four for each machine. Further requests do not wait. */
const MAX_WAITING = 1024;
const MAX_PRESENT = 2 * MAX_WAITING;

/** Each look costs a transaction. */
const SOONEST_LOOK_MS = 20;

interface Visitor extends Visit {
  arrivedAt: number;
  leavesAt: () => number;
  resolve: (reply: unknown) => void;
  reject: (error: unknown) => void;
}

interface Desk {
  visitors: Visitor[];
  /** Asks for another commit, as soon as the current one has ended. */
  ring: () => void;
}

export class Desks {
  readonly #desks = new Map<string, Desk>();
  readonly #boards: Boards;
  readonly #lookout: VersionPoller;
  #isClosed = false;

  constructor(
    private readonly db: Database,
    metrics: Metrics,
  ) {
    this.#boards = new Boards(db, metrics);
    this.#lookout = new VersionPoller(db);
  }

  /** Answers only after the commit. `wait` is in seconds, and ends early when the client leaves. */
  async visit<Reply>(
    ref: QueueRef,
    request: Errand<Reply> | Call<Reply>,
    wait = 0,
    signal?: AbortSignal,
  ): Promise<Reply> {
    const key = ref.id + ref.owner;
    const desk = this.#desks.get(key) ?? { visitors: [], ring: () => {} };
    if (desk.visitors.length >= MAX_PRESENT) throw overloaded('requests to this queue');
    const arrivedAt = performance.now();
    const end = arrivedAt + (desk.visitors.length < MAX_WAITING ? 1000 * wait : 0);
    const hasLeft = (): boolean => signal?.aborted ?? false;
    const leavesAt = (): number => (this.#isClosed || hasLeft() ? arrivedAt : end);
    const patience = (): number => Math.max(0, leavesAt() - performance.now()) / 1000;

    const reply = new Promise((resolve, reject) => {
      desk.visitors.push({ request, arrivedAt, leavesAt, patience, hasLeft, resolve, reject });
    });
    const ring = (): void => desk.ring();
    if (this.#desks.has(key)) ring();
    else void this.#serve(ref, key, desk);
    signal?.addEventListener('abort', ring);
    return reply.finally(() => signal?.removeEventListener('abort', ring)) as Promise<Reply>;
  }

  /** Sends everyone off with what is known now. */
  close(): void {
    this.#isClosed = true;
    for (const desk of this.#desks.values()) desk.ring();
  }

  async #serve(ref: QueueRef, key: string, desk: Desk): Promise<void> {
    this.#desks.set(key, desk);
    while (desk.visitors.length > 0) {
      const rung = new Promise<void>((resolve) => (desk.ring = resolve));
      const pause = await this.#commit(ref, desk);
      if (!pause || desk.visitors.length === 0) continue;
      const firstLeaving = Math.min(...desk.visitors.map(({ leavesAt }) => leavesAt())) - performance.now();
      const timer = setTimeout(desk.ring, Math.max(0, Math.ceil(Math.min(pause.ms, firstLeaving))));
      const stopWatching = this.#lookout.watch({ id: ref.id, version: pause.version, onChange: desk.ring });
      await rung;
      clearTimeout(timer);
      stopWatching();
    }
    this.#desks.delete(key);
  }

  /** Returns what the visitors who remain should wait for. Null if it failed, and none of them remains. */
  async #commit(ref: QueueRef, desk: Desk): Promise<{ version: number; ms: number } | null> {
    const startedAt = performance.now();
    let served = [...desk.visitors];
    try {
      const { outcome: seconds, version } = await this.#boards.change(ref, (board, now) => {
        served = [...desk.visitors];
        // The time spent waiting for the lock is no silence of those who were here, or at another replica's desk.
        const arrivals = served.filter(({ until }) => until === undefined).map(({ arrivedAt }) => arrivedAt);
        const delay = (performance.now() - Math.min(startedAt, ...arrivals)) / 1000;
        return receive(board, now, served, delay + this.db.uptime.secondsToCover(board.terms.leaseSeconds));
      });
      for (const { outcome, resolve, reject } of served) {
        if (outcome && 'reply' in outcome) resolve(outcome.reply);
        else if (outcome) reject(outcome.refusal);
      }
      desk.visitors = desk.visitors.filter(({ outcome }) => !outcome);
      return { version, ms: Math.max(SOONEST_LOOK_MS, 1000 * seconds) };
    } catch (error) {
      for (const { reject } of desk.visitors.splice(0, served.length)) reject(error);
      return null;
    }
  }
}
