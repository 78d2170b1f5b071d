// Lets a request wait for the search for an optimum, without holding a database connection. A search on this replica
// wakes the request at once. One on another replica is noticed by reading again at growing intervals, because
// Postgres's LISTEN does not work through PgBouncer.
import { EventEmitter } from 'node:events';

/** Further requests are answered at once. Raising this allows more polling of the database. */
const MAX_WAITING = 1000;
const CLOSING = Symbol('closing');

interface WaitOptions<T> {
  read: () => Promise<T>;
  isPending: (value: T) => boolean;
  /** Aborts when the client leaves, which frees its place. */
  signal?: AbortSignal;
}

export class LongPolls {
  readonly #events = new EventEmitter().setMaxListeners(0);
  #waiting = 0;
  #closed = false;

  /** Reads until the value is no longer pending or the time is up, and returns the latest value. */
  async wait<T>(id: string, seconds: number, { read, isPending, signal }: WaitOptions<T>): Promise<T> {
    if (seconds === 0 || this.#waiting >= MAX_WAITING) return read();
    const end = performance.now() + 1000 * seconds;
    this.#waiting++;
    try {
      for (let pauseMs = 50; ; pauseMs = Math.min(500, 1.5 * pauseMs)) {
        // Listening starts before the read, so that a notification during the read is not missed.
        const pause = this.#pause(id, Math.min(pauseMs, end - performance.now()));
        const value = await read();
        if (!isPending(value) || this.#closed || signal?.aborted || performance.now() >= end) return value;
        await pause;
      }
    } finally {
      this.#waiting--;
    }
  }

  /** Wakes the requests that wait for this id. */
  notify(id: string): void {
    this.#events.emit(id);
  }

  /** For a shutdown: makes every waiting request answer with what is known now. */
  close(): void {
    this.#closed = true;
    this.#events.emit(CLOSING);
  }

  #pause(id: string, milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        this.#events.off(id, end).off(CLOSING, end);
        resolve();
      };
      const timer = setTimeout(end, Math.max(0, milliseconds));
      this.#events.on(id, end).on(CLOSING, end);
    });
  }
}
