// Lets a request wait for something to happen, without holding a database connection. The request reads its value, and
// sleeps until that may have changed. A change on this replica can wake it at once. For changes on other replicas, the
// caller supplies a watch, such as one of version-poller.ts.
import { EventEmitter } from 'node:events';
import type { Metrics } from '../../metrics.js';
import { overloaded } from '../../refusal.js';

/** Further requests are answered at once. Raising this allows more open sockets, and larger polls of the database. */
const MAX_WAITING = 5000;
/** Followers of sessions may not take these last places, so that they never keep a client from waiting for a result. */
const RESERVED_FOR_RESULTS = 1000;

interface LongPoll<T> {
  read: () => Promise<T>;
  isReady: (value: T) => boolean;
  /** Calls `wake` when the value may have changed, and returns a function that cancels that. */
  watch: (value: T, wake: () => void) => () => void;
  /** Aborts when the client leaves, which frees its place. */
  signal?: AbortSignal;
}

export class LongPolls {
  /** Each waiting request listens for the id of what it waits for. */
  readonly #events = new EventEmitter().setMaxListeners(0);
  #waiting = 0;
  #closed = false;

  constructor(private readonly metrics: Metrics) {}

  /** Reads until the value is ready or the time is up, and returns the latest value. */
  async wait<T>(id: string, seconds: number, { read, isReady, watch, signal }: LongPoll<T>): Promise<T> {
    if (seconds === 0 || this.#waiting >= MAX_WAITING) return read();
    let wake = (): void => {};
    let isOver = false;
    const onChange = (): void => wake();
    const end = (): void => {
      isOver = true;
      wake();
    };
    const timer = setTimeout(end, 1000 * seconds);
    signal?.addEventListener('abort', end);
    this.#events.on(id, onChange);
    this.#addWaiting(1);
    try {
      for (;;) {
        // This is set up before the read, so that a notification during the read is not missed.
        const woken = new Promise<void>((resolve) => (wake = resolve));
        const value = await read();
        if (isReady(value) || isOver || this.#closed || signal?.aborted) return value;
        const stopWatching = watch(value, wake);
        await woken;
        stopWatching();
      }
    } finally {
      this.#addWaiting(-1);
      this.#events.off(id, onChange);
      signal?.removeEventListener('abort', end);
      clearTimeout(timer);
    }
  }

  /** A follower that was answered at once would only ask again, so it is told to pause. */
  requireRoomForFollower(): void {
    if (this.#waiting >= MAX_WAITING - RESERVED_FOR_RESULTS) throw overloaded('followers of sessions');
  }

  /** Wakes the requests that wait for this id. */
  notify(id: string): void {
    this.#events.emit(id);
  }

  /** For a shutdown: makes every waiting request answer with what is known now. */
  close(): void {
    this.#closed = true;
    for (const id of this.#events.eventNames()) this.#events.emit(id);
  }

  #addWaiting(count: number): void {
    this.#waiting += count;
    this.metrics.waitingRequests.set(this.#waiting);
  }
}
