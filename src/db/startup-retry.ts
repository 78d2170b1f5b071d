import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';

/** How long a start may keep retrying. Raising it delays the error when the obstacle never goes away. */
const MAX_WAIT_MS = 60_000;
/** When the wait is first logged, and how often after that. Raising them leaves the operator uninformed for longer. */
const FIRST_NOTICE_MS = 1000;
const NOTICE_EVERY_MS = 10_000;

/**
 * Paces the retries of a start that has to wait, for example for a lock or for the embedded Postgres. It logs what the
 * start is waiting for, stops when the signal aborts, and throws `StartupTimeout` after a minute.
 */
export class StartupRetry {
  readonly #started = performance.now();
  #nextNoticeMs = FIRST_NOTICE_MS;

  constructor(
    private readonly log: Logger,
    private readonly signal?: AbortSignal,
  ) {}

  /** Sleeps before the next attempt. `awaited` completes the message "Waiting for …". */
  async pause(milliseconds: number, awaited: string): Promise<void> {
    const waited = performance.now() - this.#started;
    if (waited > MAX_WAIT_MS) throw new StartupTimeout(`waited ${MAX_WAIT_MS / 1000} s for ${awaited}`);
    if (waited > this.#nextNoticeMs) {
      this.log.warn(`Waiting for ${awaited}`);
      this.#nextNoticeMs = waited + NOTICE_EVERY_MS;
    }
    await sleep(milliseconds, null, { signal: this.signal });
  }
}

export class StartupTimeout extends Error {}
