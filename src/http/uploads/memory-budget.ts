// The memory that request bodies share. Who does not fit waits, and two rules keep the line moving:
// nobody takes more than half of what is free, so there is room for someone smaller, and one share at
// a time may overdraw, so that uploads which each need more cannot all wait for one another.
import { overloaded } from '../../refusal.js';

/** A share this small costs no more than its connection's buffers. It is not counted, and never waits. */
const NEGLIGIBLE_BYTES = 2 ** 18;

const MAX_WAITING = 1000;
/** Under the two minutes in which a request has to arrive. */
const MAX_WAIT_MS = 90_000;

interface Waiter {
  bytes: number;
  settle: (refusal?: Error) => void;
}

export class MemoryBudget<Holder> {
  readonly #shares = new Map<Holder, number>();
  /** Oldest first. */
  readonly #waiting = new Map<Holder, Waiter>();
  #overdrawn: Holder | null = null;

  constructor(private free: number) {}

  isWaiting(holder: Holder): boolean {
    return this.#waiting.has(holder);
  }

  /** Whether it has memory that others wait for. */
  isBlockingOthers(holder: Holder): boolean {
    return this.#waiting.size > 0 && (this.#shares.has(holder) || holder === this.#overdrawn);
  }

  /** Resolves once the holder's share is `bytes` in all. A holder asks for one thing at a time. */
  async grow(holder: Holder, bytes: number): Promise<void> {
    if (this.#grant(holder, bytes)) return;
    if (this.#waiting.size >= MAX_WAITING) throw overloaded('uploads');
    return new Promise((resolve, reject) => {
      const impatience = setTimeout(() => settle(overloaded('uploads')), MAX_WAIT_MS);
      const settle = (refusal?: Error): void => {
        clearTimeout(impatience);
        this.#waiting.delete(holder);
        if (refusal) reject(refusal);
        else resolve();
      };
      this.#waiting.set(holder, { bytes, settle });
    });
  }

  /** Gives back its share, and its place in line. */
  release(holder: Holder): void {
    this.#waiting.get(holder)?.settle(new DOMException('The request is over.', 'AbortError'));
    if (holder === this.#overdrawn) this.#overdrawn = null;
    else if (!this.#writeOff(holder)) return;
    for (const [waiter, { bytes, settle }] of this.#waiting) if (this.#grant(waiter, bytes)) settle();
  }

  #grant(holder: Holder, bytes: number): boolean {
    if (bytes <= NEGLIGIBLE_BYTES || holder === this.#overdrawn) return true;
    const available = this.free + (this.#shares.get(holder) ?? 0);
    if (bytes <= available / 2) {
      this.#shares.set(holder, bytes);
      this.free = available - bytes;
    } else if (this.#overdrawn === null) {
      this.#overdrawn = holder;
      this.#writeOff(holder);
    } else return false;
    return true;
  }

  #writeOff(holder: Holder): boolean {
    this.free += this.#shares.get(holder) ?? 0;
    return this.#shares.delete(holder);
  }
}
