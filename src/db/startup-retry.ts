import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';

const MAX_WAIT_MS = 60_000;
const FIRST_NOTICE_MS = 1000;
const NOTICE_EVERY_MS = 10_000;

/** The pauses of a start that has to wait: it says what for, it can be aborted, and it ends. */
export class StartupRetry {
  readonly #started = performance.now();
  #nextNoticeMs = FIRST_NOTICE_MS;

  constructor(
    private readonly log: Logger,
    private readonly signal?: AbortSignal,
  ) {}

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
