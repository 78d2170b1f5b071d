import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { Refusal } from '../../refusal.js';
import type { Database } from '../../db/database.js';
import { deleteExpired } from '../../db/queries/deletions.js';
import { deleteExpiredQueue } from '../../db/queries/queues/delete-queues.js';

const POLL_MS = 1000;

/** It rests this many times as long as a step took, so it gives way when the database is busy. */
const REST = 4;

/** Takes one short step, and tells whether there was anything to do. */
export type MaintenanceTask = () => Promise<boolean>;

/** Does the chores that no request waits for. Any number of replicas share the work. */
export class MaintenanceLoop {
  readonly #stopping = new AbortController();
  #running: Promise<void> | undefined;

  constructor(
    private readonly chores: MaintenanceTask[],
    private readonly log: Logger,
  ) {}

  start(): void {
    this.#running = this.#run(this.#stopping.signal);
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#running;
  }

  async #run(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const started = performance.now();
      let hadWork = false;
      for (const chore of this.chores) hadWork = (await this.#attempt(chore)) || hadWork;
      const pauseMs = hadWork ? REST * (performance.now() - started) : POLL_MS;
      await sleep(pauseMs, null, { signal }).catch(() => {});
    }
  }

  async #attempt(chore: MaintenanceTask): Promise<boolean> {
    try {
      return await chore();
    } catch (error) {
      // An outage has been logged where it was found.
      if (!(error instanceof Refusal)) this.log.error({ err: error }, 'A background task failed');
      return false;
    }
  }
}

/** Deletes one step's worth of what is older than `days`, and tells whether there was any. */
export async function deleteExpiredData(db: Database, days: number, log: Logger): Promise<boolean> {
  const sessions = await deleteExpired(db, days);
  if (sessions > 0) log.info({ sessions }, 'Deleted sessions past their retention');
  const hadQueue = await deleteExpiredQueue(db, days);
  if (hadQueue) log.info('Deleted a queue past its retention');
  return sessions > 0 || hadQueue;
}
