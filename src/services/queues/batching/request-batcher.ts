// Gathers the requests that change a queue, and serves them in batches, with one transaction for each batch.
//
// Every change needs the queue's row lock. If each request took the lock itself, a few hundred workers would use up the
// connection pool while they waited for each other. Instead, each queue has one inbox on each replica, and one loop
// that commits whatever the inbox holds. A queue thus uses at most one connection on a replica.
//
// A long poll that has no answer yet stays in the inbox, where it uses no connection. The loop sleeps, and runs another
// batch when a request arrives, a client disconnects, another replica commits, or a timer ends. process-batch.ts says
// what a batch does.
import type { Database } from '../../../db/database.js';
import type { QueueRef } from '../../../db/queries/queues/queues.js';
import { readVersions } from '../../../db/queries/queues/read-state.js';
import { keyOf } from '../../../db/row-key.js';
import { isTransient } from '../../../heap.js';
import { overloaded } from '../../../refusal.js';
import { VersionPoller } from '../../shared/version-poller.js';
import {
  type ImmediateRequest,
  type LongPollRequest,
  type PendingRequest,
  processBatch,
} from './process-batch.js';
import type { QueueCache } from './queue-cache.js';

/**
 * Once an inbox holds this many requests, further ones are answered without waiting. It allows four for each machine of
 * the largest queue. Raising it lets more clients wait, and gives every batch more requests to check.
 */
const MAX_LONG_POLLS = 1024;

/** Once an inbox holds this many requests, further ones are refused. */
const MAX_OPEN_REQUESTS = 2 * MAX_LONG_POLLS;

/**
 * The shortest pause, in milliseconds, before long polls are checked again merely because time has passed. Each check
 * costs a transaction. Raising it saves transactions, but an idle worker may get its work later.
 */
const MIN_RECHECK_MS = 20;

interface OpenRequest extends PendingRequest {
  /** This time and the deadline are in the milliseconds of `performance.now()`. */
  arrivedAt: number;
  /** When the request must be answered. This moves into the past if its client disconnects or the batcher closes. */
  deadline: () => number;
  resolve: (reply: unknown) => void;
  reject: (error: unknown) => void;
}

interface Inbox {
  requests: OpenRequest[];
  /** Makes the loop run another batch, as soon as any current one has ended. */
  wake: () => void;
}

export class RequestBatcher {
  readonly #inboxes = new Map<string, Inbox>();
  readonly #poller: VersionPoller;
  #isClosed = false;

  constructor(
    private readonly db: Database,
    private readonly cache: QueueCache,
  ) {
    this.#poller = new VersionPoller((ids) => readVersions(db, ids));
  }

  /**
   * Resolves with the reply once the request's changes have been committed. A long poll stays open for up to `wait`
   * seconds, or until `signal` says that its client has disconnected.
   */
  async submit<Reply>(
    ref: QueueRef,
    request: ImmediateRequest<Reply> | LongPollRequest<Reply>,
    wait = 0,
    signal?: AbortSignal,
  ): Promise<Reply> {
    const key = keyOf(ref);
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

  /** Answers every open long poll with what is known now, and keeps later ones from waiting. */
  close(): void {
    this.#isClosed = true;
    for (const inbox of this.#inboxes.values()) inbox.wake();
  }

  /** Runs batches until the inbox is empty. */
  async #serve(ref: QueueRef, key: string, inbox: Inbox): Promise<void> {
    this.#inboxes.set(key, inbox);
    while (inbox.requests.length > 0) {
      // This is set up before the commit, so that a request which arrives during the commit is not missed.
      const woken = new Promise<void>((resolve) => (inbox.wake = resolve));
      const pause = await this.#commit(ref, inbox);
      if (!pause || inbox.requests.length === 0) continue;
      const msToDeadline = Math.min(...inbox.requests.map(({ deadline }) => deadline())) - performance.now();
      const timer = setTimeout(inbox.wake, Math.max(0, Math.ceil(Math.min(pause.ms, msToDeadline))));
      const stopWatching = this.#poller.watch({ id: ref.id, version: pause.version, onChange: inbox.wake });
      await woken;
      clearTimeout(timer);
      stopWatching();
    }
    this.#inboxes.delete(key);
  }

  /**
   * Runs one batch, and answers the requests that got an outcome. Returns the queue's version and the milliseconds
   * after which the other requests should be checked again. If the transaction fails, it rejects every request of the
   * batch and returns null.
   */
  async #commit(ref: QueueRef, inbox: Inbox): Promise<{ version: number; ms: number } | null> {
    const startedAt = performance.now();
    let batch = [...inbox.requests];
    try {
      const { outcome: seconds, version } = await this.cache.change(ref, (queue, now) => {
        // Requests that arrived during the wait for the lock join this batch too.
        batch = [...inbox.requests];
        // The wait for the lock must not count as silence, since workers' requests were held up by it, here and on
        // other replicas. Nor must any time in which this replica could not serve requests.
        const arrivals = batch
          .filter(({ pollEndsAt }) => pollEndsAt === undefined)
          .map(({ arrivedAt }) => arrivedAt);
        const delay = (performance.now() - Math.min(startedAt, ...arrivals)) / 1000;
        const maxSilence = delay + this.db.uptime.secondsToCover(queue.settings.leaseSeconds);
        return processBatch(queue, now, batch, maxSilence);
      });
      for (const { outcome, resolve, reject } of batch) {
        if (outcome && 'reply' in outcome) resolve(outcome.reply);
        else if (outcome) reject(outcome.refusal);
      }
      inbox.requests = inbox.requests.filter(({ outcome }) => !outcome);
      return { version, ms: Math.max(MIN_RECHECK_MS, 1000 * seconds) };
    } catch (error) {
      // Workers whose requests found no memory were not silent. Only a passing shortage counts, or one queue that can
      // never fit would keep the dead workers of all others from expiring.
      if (isTransient(error) && error.code === 'overloaded') this.db.uptime.interrupt();
      for (const { reject } of inbox.requests.splice(0, batch.length)) reject(error);
      return null;
    }
  }
}
