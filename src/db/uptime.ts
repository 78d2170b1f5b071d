// Records the times at which this replica could not serve requests, because it or the database was away. A worker's
// silence during such an outage is not its own fault, so only the uptime between outages counts towards its expiry.

/**
 * A longer gap between two answers from the database means that this process or the database stood still. It is the
 * time of two of the watchdog's probes. Raising it lets longer stalls count as a worker's silence.
 */
const MAX_GAP_MS = 1000;

/**
 * How long a refused client needs to come back: twice the `Retry-After` of one second. Raising it delays the expiry of
 * dead workers after each failed call.
 */
const CLIENT_RETRY_MS = 2000;

/** How many outages are kept. All time before the oldest counts as an outage. Raising it costs memory. */
const MAX_OUTAGES = 1000;

export class Uptime {
  /** Oldest first. The first entry covers all time before the start, and has no end until `begin` is called. */
  readonly #outages = [{ from: -Infinity, to: Infinity }];
  #lastSuccessAt: number;

  /** `now` returns a time in milliseconds. */
  constructor(private readonly now: () => number = () => performance.now()) {
    this.#lastSuccessAt = now();
  }

  /** Call this when the replica starts to listen for clients. */
  begin(): void {
    this.#outages.splice(0, Infinity, { from: -Infinity, to: this.now() });
  }

  /** Call this when the database has answered. */
  confirm(): void {
    this.#recordGap();
    this.#lastSuccessAt = this.now();
  }

  /** Call this when the database has failed a call. `since` is when the trouble began, if that is known. */
  interrupt(since = Infinity): void {
    this.#recordOutage(Math.min(since, this.#lastSuccessAt), this.now() + CLIENT_RETRY_MS);
  }

  /**
   * How many seconds one must go back from now to cover `seconds` of uptime. Returns Infinity if the replica has not
   * been up for that long in total.
   *
   * For example, if an outage of 20 s ended 1 s ago, covering 4 s of uptime takes 1 + 20 + 3 = 24 s.
   */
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

  /** Adds an outage, and merges it with those that it overlaps. */
  #recordOutage(from: number, to: number): void {
    while (this.#outages.length > 0 && from <= this.#outages.at(-1)!.to) {
      const latest = this.#outages.pop()!;
      [from, to] = [Math.min(from, latest.from), Math.max(to, latest.to)];
    }
    this.#outages.push({ from, to });
    if (this.#outages.length > MAX_OUTAGES) {
      this.#outages.shift();
      this.#outages[0]!.from = -Infinity;
    }
  }
}
