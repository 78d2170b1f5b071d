// Limits the memory that request bodies take together, so that many large uploads at once cannot exhaust it.
//
// Each request is a holder, and the bytes that are reserved for it are its share. A share grows as the body arrives,
// and a holder whose new share does not fit has to wait. Two rules keep the waiting holders from being stuck:
//
// 1. A share may be at most half of the memory that the other holders leave free. So large uploads never take
//    everything, and a smaller request can pass them.
// 2. One holder at a time may overdraw: it gets whatever it asks for, outside the budget. Otherwise, partly received
//    uploads that each need more could all wait for one another for ever.
//
// The total is therefore at most the budget plus one share, not counting negligible shares. For example, a budget of
// 256 MiB admits eight shares of 32 MiB: seven by the first rule, and one by the second.
import { overloaded } from '../../refusal.js';

/**
 * A share of up to this many bytes is not counted and never waits, since it costs no more than its connection's
 * buffers. Raising it leaves more memory uncounted.
 */
const NEGLIGIBLE_BYTES = 2 ** 18;

/** How many holders may wait. Further ones get 503. Raising it keeps more partly read bodies in memory. */
const MAX_WAITING = 1000;

/**
 * A holder that is still waiting this long after its first wait began gets 503. It must stay below the two minutes that
 * app.ts gives a request to arrive, or the request would time out first.
 */
const MAX_WAIT_MS = 90_000;

interface Waiter {
  /** The share that the holder has asked for. */
  bytes: number;
  /** Ends the wait: with an error it fails, and without one it succeeds. */
  settle: (refusal?: Error) => void;
}

export class MemoryBudget<Holder> {
  readonly #shares = new Map<Holder, number>();
  /** The waiting holders, oldest first. */
  readonly #waiting = new Map<Holder, Waiter>();
  /** When each holder that has ever had to wait gives up, as a reading of `performance.now()`. */
  readonly #deadlines = new Map<Holder, number>();
  /** The one holder that is outside the budget. It has no entry in `#shares`. */
  #overdrawn: Holder | null = null;

  constructor(private freeBytes: number) {}

  isWaiting(holder: Holder): boolean {
    return this.#waiting.has(holder);
  }

  /** Whether this holder has memory while other holders are waiting for some. */
  isBlockingOthers(holder: Holder): boolean {
    return this.#waiting.size > 0 && (this.#shares.has(holder) || holder === this.#overdrawn);
  }

  /** Resolves once the holder's share is `bytes` in total. A holder must not call this again before then. */
  async grow(holder: Holder, bytes: number): Promise<void> {
    if (this.#tryGrant(holder, bytes)) return;
    if (this.#waiting.size >= MAX_WAITING) throw overloaded('uploads');
    const deadline = this.#deadlines.get(holder) ?? performance.now() + MAX_WAIT_MS;
    this.#deadlines.set(holder, deadline);
    return new Promise((resolve, reject) => {
      const timeout = setTimeout(
        () => settle(overloaded('uploads')),
        Math.max(0, Math.ceil(deadline - performance.now())),
      );
      const settle = (refusal?: Error): void => {
        clearTimeout(timeout);
        this.#waiting.delete(holder);
        if (refusal) reject(refusal);
        else resolve();
      };
      this.#waiting.set(holder, { bytes, settle });
    });
  }

  /** Frees the holder's share, cancels its wait if it has one, and admits every waiter that then fits. */
  release(holder: Holder): void {
    this.#waiting.get(holder)?.settle(new DOMException('The request is over.', 'AbortError'));
    this.#deadlines.delete(holder);
    if (holder === this.#overdrawn) this.#overdrawn = null;
    else if (!this.#freeShare(holder)) return;
    for (const [waiter, { bytes, settle }] of this.#waiting) if (this.#tryGrant(waiter, bytes)) settle();
  }

  /** Sets the holder's share to `bytes` if either rule allows that, and returns whether one did. */
  #tryGrant(holder: Holder, bytes: number): boolean {
    if (bytes <= NEGLIGIBLE_BYTES || holder === this.#overdrawn) return true;
    const available = this.freeBytes + (this.#shares.get(holder) ?? 0);
    if (bytes <= available / 2) {
      this.#shares.set(holder, bytes);
      this.freeBytes = available - bytes;
    } else if (this.#overdrawn === null) {
      this.#overdrawn = holder;
      this.#freeShare(holder);
    } else return false;
    return true;
  }

  /** Returns the holder's share to the budget. The result is false if the holder had none. */
  #freeShare(holder: Holder): boolean {
    this.freeBytes += this.#shares.get(holder) ?? 0;
    return this.#shares.delete(holder);
  }
}
