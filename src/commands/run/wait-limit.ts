// A proxy may cut off a request that has been quiet for some seconds, with a 504 or by closing the connection. If that is
// sooner than the service answers a long poll, every poll fails. This file learns from such failures how long a poll may
// wait. All times are in seconds.

/**
 * A poll that fails sooner than this was refused, and not cut off. If it is raised, the most impatient proxies go
 * unnoticed.
 */
const MIN_CUT_SECONDS = 0.2;
/**
 * A poll that fails more than this long after its wait has ended met a service that hangs, which no shorter wait would
 * cure. If it is raised, a runner takes longer to give up on such a service.
 */
const MAX_OVERRUN_SECONDS = 1;
/**
 * How long a limit holds. A service that restarts also cuts polls off, and should not be polled more often ever after.
 * If this is raised, a proxy cuts off fewer polls, and the extra polls after a restart go on for longer.
 */
const MEMORY_SECONDS = 120;

export class WaitLimit {
  #limit = { seconds: Infinity, until: 0 };

  /** The wait to ask for in place of `wanted`. */
  apply(wanted: number, now: number): number {
    return now < this.#limit.until ? Math.min(wanted, this.#limit.seconds) : wanted;
  }

  /** Takes note of a poll that asked for `wait` and failed after `elapsed`. Returns whether the next will be shorter. */
  shorten(wait: number, elapsed: number, now: number): boolean {
    const held = Math.min(wait, elapsed);
    if (held < MIN_CUT_SECONDS || elapsed > wait + MAX_OVERRUN_SECONDS) return false;
    const half = Math.floor(500 * held) / 1000;
    this.#limit = { seconds: this.apply(half, now), until: now + MEMORY_SECONDS };
    return true;
  }
}
