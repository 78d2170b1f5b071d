// Runs the background work that no request waits for, such as deleting a long session's rows. Each task takes one short
// step at a time. Every replica runs this loop, and the tasks share the work through the database.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { Refusal } from '../../refusal.js';
import type { Database } from '../../db/database.js';
import { deleteExpiredSessions } from '../../db/queries/deletions.js';
import { deleteExpiredQueue } from '../../db/queries/queues/delete-queues.js';

/** The pause when there was nothing to do. Raising it delays new work. */
const POLL_MS = 1000;

/**
 * After a round of steps, the loop pauses this many times as long as they took, and so gives way when the database is
 * busy. Raising it makes the work slower and gentler.
 */
const PAUSE_FACTOR = 4;

/** Takes one short step, and tells whether there was anything to do. */
export type MaintenanceTask = () => Promise<boolean>;

export class MaintenanceLoop {
  readonly #stopping = new AbortController();
  #running: Promise<void> | undefined;

  constructor(
    private readonly tasks: MaintenanceTask[],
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
      for (const task of this.tasks) hadWork = (await this.#attempt(task)) || hadWork;
      const pauseMs = hadWork ? PAUSE_FACTOR * (performance.now() - started) : POLL_MS;
      await sleep(pauseMs, null, { signal }).catch(() => {});
    }
  }

  async #attempt(task: MaintenanceTask): Promise<boolean> {
    try {
      return await task();
    } catch (error) {
      // These tasks take no input, so their only `Refusal` is for an outage, which the database layer has logged.
      if (!(error instanceof Refusal)) this.log.error({ err: error }, 'A background task failed');
      return false;
    }
  }
}

/** One step of retention. It deletes some of what ended more than `days` ago, and tells whether there was any. */
export async function deleteExpiredData(db: Database, days: number, log: Logger): Promise<boolean> {
  const sessions = await deleteExpiredSessions(db, days);
  if (sessions > 0) log.info({ sessions }, 'Deleted sessions past their retention');
  const hadQueue = await deleteExpiredQueue(db, days);
  if (hadQueue) log.info('Deleted a queue past its retention');
  return sessions > 0 || hadQueue;
}
