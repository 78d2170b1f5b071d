// A queue's requests gather at one desk on each replica, and one commit serves all that are there. So a queue takes
// one connection at most, and a request that waits takes none.
import type { Database } from '../../../db/database.js';
import type { QueueRef } from '../../../db/queries/queues/queues.js';
import type { Metrics } from '../../../metrics.js';
import { overloaded } from '../../../refusal.js';
import { QueueCache } from './queue-cache.js';
import { VersionPoller } from '../../shared/version-poller.js';
import {
  type LongPollRequest,
  type ImmediateRequest,
  processBatch,
  type PendingRequest,
} from './process-batch.js';

/** At one desk: four for each machine. Further requests do not wait. */
const MAX_LONG_POLLS = 1024;
const MAX_OPEN_REQUESTS = 2 * MAX_LONG_POLLS;

/** Each look costs a transaction. */
const MIN_RECHECK_MS = 20;

interface OpenRequest extends PendingRequest {
  arrivedAt: number;
  deadline: () => number;
  resolve: (reply: unknown) => void;
  reject: (error: unknown) => void;
}

interface Inbox {
  requests: OpenRequest[];
  /** Asks for another commit, as soon as the current one has ended. */
  wake: () => void;
}

export class RequestBatcher {
  readonly #inboxes = new Map<string, Inbox>();
  readonly #cache: QueueCache;
  readonly #poller: VersionPoller;
  #isClosed = false;

  constructor(
    private readonly db: Database,
    metrics: Metrics,
  ) {
    this.#cache = new QueueCache(db, metrics);
    this.#poller = new VersionPoller(db);
  }

  /** Answers only after the commit. `wait` is in seconds, and ends early when the client leaves. */
  async submit<Reply>(
    ref: QueueRef,
    request: ImmediateRequest<Reply> | LongPollRequest<Reply>,
    wait = 0,
    signal?: AbortSignal,
  ): Promise<Reply> {
    const key = ref.id + ref.owner;
    const inbox = this.#inboxes.get(key) ?? { requests: [], wake: () => {} };
    if (inbox.requests.length >= MAX_OPEN_REQUESTS) throw overloaded('requests to this queue');
    const arrivedAt = performance.now();
    const end = arrivedAt + (inbox.requests.length < MAX_LONG_POLLS ? 1000 * wait : 0);
    const isAborted = (): boolean => signal?.aborted ?? false;
    const deadline = (): number => (this.#isClosed || isAborted() ? arrivedAt : end);
    const secondsLeft = (): number => Math.max(0, deadline() - performance.now()) / 1000;

    const reply = new Promise((resolve, reject) => {
      inbox.requests.push({ request, arrivedAt, deadline, secondsLeft, isAborted, resolve, reject });
    });
    const wake = (): void => inbox.wake();
    if (this.#inboxes.has(key)) wake();
    else void this.#serve(ref, key, inbox);
    signal?.addEventListener('abort', wake);
    return reply.finally(() => signal?.removeEventListener('abort', wake)) as Promise<Reply>;
  }

  /** Sends everyone off with what is known now. */
  close(): void {
    this.#isClosed = true;
    for (const inbox of this.#inboxes.values()) inbox.wake();
  }

  async #serve(ref: QueueRef, key: string, inbox: Inbox): Promise<void> {
    this.#inboxes.set(key, inbox);
    while (inbox.requests.length > 0) {
      const woken = new Promise<void>((resolve) => (inbox.wake = resolve));
      const pause = await this.#commit(ref, inbox);
      if (!pause || inbox.requests.length === 0) continue;
      const firstDeadline = Math.min(...inbox.requests.map(({ deadline }) => deadline())) - performance.now();
      const timer = setTimeout(inbox.wake, Math.max(0, Math.ceil(Math.min(pause.ms, firstDeadline))));
      const stopWatching = this.#poller.watch({ id: ref.id, version: pause.version, onChange: inbox.wake });
      await woken;
      clearTimeout(timer);
      stopWatching();
    }
    this.#inboxes.delete(key);
  }

  /** Returns what the visitors who remain should wait for. Null if it failed, and none of them remains. */
  async #commit(ref: QueueRef, inbox: Inbox): Promise<{ version: number; ms: number } | null> {
    const startedAt = performance.now();
    let batch = [...inbox.requests];
    try {
      const { outcome: seconds, version } = await this.#cache.change(ref, (queue, now) => {
        batch = [...inbox.requests];
        // The time spent waiting for the lock is no silence of those who were here, or at another replica's desk.
        const arrivals = batch
          .filter(({ pollEndsAt }) => pollEndsAt === undefined)
          .map(({ arrivedAt }) => arrivedAt);
        const delay = (performance.now() - Math.min(startedAt, ...arrivals)) / 1000;
        return processBatch(
          queue,
          now,
          batch,
          delay + this.db.uptime.secondsToCover(queue.settings.leaseSeconds),
        );
      });
      for (const { outcome, resolve, reject } of batch) {
        if (outcome && 'reply' in outcome) resolve(outcome.reply);
        else if (outcome) reject(outcome.refusal);
      }
      inbox.requests = inbox.requests.filter(({ outcome }) => !outcome);
      return { version, ms: Math.max(MIN_RECHECK_MS, 1000 * seconds) };
    } catch (error) {
      for (const { reject } of inbox.requests.splice(0, batch.length)) reject(error);
      return null;
    }
  }
}
