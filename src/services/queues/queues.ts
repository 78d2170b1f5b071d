// Reads, lists and deletes queues. creation.ts creates them, and workers.ts serves their workers.
import type { Database } from '../../db/database.js';
import { deleteQueue } from '../../db/queries/queues/delete-queues.js';
import { type JobFilter, type QueueJob, readQueueJobs } from '../../db/queries/queues/queue-jobs.js';
import {
  findQueue,
  listOverdueQueues,
  listQueues,
  type Queue,
  type QueueFilter,
  type QueueRef,
} from '../../db/queries/queues/queues.js';
import { Refusal } from '../../refusal.js';
import { readInPages } from '../shared/paging.js';
import type { Suites } from '../suites/suites.js';
import { queueNotFound } from './refusals.js';
import type { QueueCache } from './batching/queue-cache.js';
import type { RequestBatcher } from './batching/request-batcher.js';

/**
 * The rows that one query reads. Raising either saves queries, but blocks other requests for longer while the rows are
 * turned into objects, and lets more of them arrive before memory has been reserved for them.
 */
const QUEUES_PER_READ = 25;
const JOBS_PER_READ = 200;

/**
 * In how many queues one request for the list expires silent workers. Each must be loaded whole, so raising this slows
 * the first request after many builds were cancelled. The rest are left to the following requests.
 */
const EXPIRIES_PER_LIST = 5;

/** The round that a request asks for, which by default is the latest. */
export function roundOf({ round: latest }: Queue, asked = latest): number {
  if (asked <= latest) return asked;
  throw new Refusal('invalid_field', `There is no round ${asked}. The latest is ${latest}.`);
}

export class Queues {
  constructor(
    private readonly db: Database,
    private readonly batcher: RequestBatcher,
    private readonly cache: QueueCache,
    private readonly suites: Suites,
  ) {}

  async get(ref: QueueRef): Promise<Queue> {
    const queue = await this.#find(ref);
    const { silentSince, leaseSeconds, createdAt } = queue;
    // This replica's clock only decides whether to check. The database's clock decides who expires.
    if (silentSince === null || (Date.now() - createdAt.getTime()) / 1000 < silentSince + leaseSeconds)
      return queue;
    await this.#expireSilentWorkers(ref);
    return this.#find(ref);
  }

  /** Yields up to `count` queues, newest first, a few at a time. */
  async *list(filter: QueueFilter, count: number): AsyncGenerator<Queue[]> {
    for (const ref of await listOverdueQueues(this.db, filter.owner, EXPIRIES_PER_LIST))
      await this.#expireSilentWorkers(ref);
    yield* readInPages<Queue>(count, QUEUES_PER_READ, (take, after) =>
      listQueues(this.db, { ...filter, olderThan: after?.id ?? filter.olderThan }, take),
    );
  }

  /**
   * Silent workers expire only when a batch of requests runs, and none would run if all workers had died. So before a
   * queue with an overdue expiry is shown, it gets an empty request.
   */
  async #expireSilentWorkers(ref: QueueRef): Promise<void> {
    try {
      await this.batcher.submit(ref, { run: () => {} });
    } catch (error) {
      // If the database refuses writes, the queue can still be read as it is.
      if (!(error instanceof Refusal)) throw error;
    }
  }

  /** Yields up to `count` jobs in the order of the list, a few at a time. */
  jobs(queue: Queue, filter: JobFilter, count: number): AsyncGenerator<QueueJob[]> {
    return readInPages<QueueJob>(count, JOBS_PER_READ, async (take, after) => {
      const part = await readQueueJobs(
        this.db,
        queue,
        { ...filter, from: after ? after.job + 1 : filter.from },
        take,
      );
      // A short page may mean that the queue was deleted. Fail then, so that a partial export cannot look complete.
      if (part.length < take) await this.#find(queue);
      return part;
    });
  }

  /** Updates the queue's suite first, so that the timings of the queue's finished rounds are not lost. */
  async delete(ref: QueueRef): Promise<void> {
    const { owner, suite } = await this.#find(ref);
    if (suite !== null) await this.suites.applyPendingUpdates({ owner, name: suite });
    if (!(await deleteQueue(this.db, ref))) throw queueNotFound(ref.id);
    this.cache.forget(ref);
  }

  async #find({ id, owner }: QueueRef): Promise<Queue> {
    const queue = await findQueue(this.db, { id, owner });
    if (!queue) throw queueNotFound(id);
    return queue;
  }
}
