import { EventEmitter } from 'node:events';

const MAX_WAITING = 1000;
const CLOSING = Symbol('closing');

interface Expected<T> {
  read: () => Promise<T>;
  isPending: (value: T) => boolean;
  /** Aborts when the client leaves, which frees its place. */
  signal?: AbortSignal;
}

/**
 * Where requests wait for a search. This replica's own searches wake them at once. Those of other
 * replicas are found by polling, because LISTEN does not work through PgBouncer.
 */
export class ResultWaiter {
  readonly #events = new EventEmitter().setMaxListeners(0);
  #waiting = 0;
  #closed = false;

  /** Reads until no search is under way or the time is up. A full room answers with the first read. */
  async wait<T>(id: string, seconds: number, { read, isPending, signal }: Expected<T>): Promise<T> {
    if (seconds === 0 || this.#waiting >= MAX_WAITING) return read();
    const end = performance.now() + 1000 * seconds;
    this.#waiting++;
    try {
      for (let pauseMs = 50; ; pauseMs = Math.min(500, 1.5 * pauseMs)) {
        // Listening starts before the read, so that an answer during the read is not missed.
        const pause = this.#pause(id, Math.min(pauseMs, end - performance.now()));
        const value = await read();
        if (!isPending(value) || this.#closed || signal?.aborted || performance.now() >= end) return value;
        await pause;
      }
    } finally {
      this.#waiting--;
    }
  }

  notify(id: string): void {
    this.#events.emit(id);
  }

  /** Sends everyone off with what is known now. */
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
