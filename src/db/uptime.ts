/** Two of the watchdog's probes. A longer gap between good ones means that this process or the database stood still. */
const MAX_GAP_MS = 1000;

/** A client that was refused needs this long to come back: its `Retry-After`, and as much again. */
const CLIENT_RETRY_MS = 2000;

const MAX_OUTAGES = 1000;

/**
 * When this replica could have heard a client. Silence counts only during that time, so an outage costs nobody a
 * lease. It needs no word from other replicas: while one serves, so does the service.
 */
export class Uptime {
  /** Oldest first. All time before the start counts as one. */
  readonly #outages = [{ from: -Infinity, to: Infinity }];
  #lastSuccessAt: number;

  /** `now` is in milliseconds. */
  constructor(private readonly now: () => number = () => performance.now()) {
    this.#lastSuccessAt = now();
  }

  /** Clients can reach this replica from now on. */
  begin(): void {
    this.#outages.splice(0, Infinity, { from: -Infinity, to: this.now() });
  }

  /** The database has just answered. */
  confirm(): void {
    this.#recordGap();
    this.#lastSuccessAt = this.now();
  }

  /** The database has just failed a call. */
  interrupt(): void {
    this.#recordOutage(this.#lastSuccessAt, this.now() + CLIENT_RETRY_MS);
  }

  /** How many seconds ago the latest `seconds` of uptime began. Infinite if there have not been so many. */
  secondsToCover(seconds: number): number {
    this.#recordGap();
    const now = this.now();
    let start = now - 1000 * seconds;
    for (const { from, to } of this.#outages.toReversed()) {
      if (to <= start) break;
      start -= Math.min(to, now) - from;
    }
    return (now - start) / 1000;
  }

  #recordGap(): void {
    const now = this.now();
    if (now - this.#lastSuccessAt > MAX_GAP_MS) this.#recordOutage(this.#lastSuccessAt, now);
  }

  #recordOutage(from: number, to: number): void {
    const latest = this.#outages.at(-1)!;
    if (from <= latest.to) latest.to = Math.max(latest.to, to);
    else if (this.#outages.push({ from, to }) > MAX_OUTAGES) {
      this.#outages.shift();
      this.#outages[0]!.from = -Infinity;
    }
  }
}
