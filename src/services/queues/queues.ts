import type { Database } from '../../db/database.js';
import { deleteQueue } from '../../db/queries/queues/delete-queues.js';
import { type JobFilter, type QueueJob, readQueueJobs } from '../../db/queries/queues/queue-jobs.js';
import {
  findQueue,
  listQueues,
  type Queue,
  type QueueFilter,
  type QueueRef,
} from '../../db/queries/queues/queues.js';
import { Refusal } from '../../refusal.js';
import { readInPages } from '../shared/paging.js';
import type { Suites } from '../suites/suites.js';
import { queueNotFound } from './refusals.js';
import type { RequestBatcher } from './batching/request-batcher.js';

/** Few enough to turn into objects without holding up other requests, even with the longest names. */
const QUEUES_PER_READ = 25;
const JOBS_PER_READ = 500;

export class Queues {
  constructor(
    private readonly db: Database,
    private readonly batcher: RequestBatcher,
    private readonly suites: Suites,
  ) {}

  /** Leases lapse at a commit. With every worker dead none would come, so a reader brings one about. */
  async get(ref: QueueRef): Promise<Queue> {
    const queue = await this.#find(ref);
    const { silentSince, leaseSeconds, createdAt } = queue;
    // This replica's clock only says whether to look. The database's decides.
    if (silentSince === null || (Date.now() - createdAt.getTime()) / 1000 < silentSince + leaseSeconds)
      return queue;
    try {
      await this.batcher.submit(ref, { run: () => {} });
    } catch (error) {
      // A database that takes no writes can still be read.
      if (!(error instanceof Refusal)) throw error;
    }
    return this.#find(ref);
  }

  /** Up to `count` queues, newest first, a few at a time. */
  list(filter: QueueFilter, count: number): AsyncGenerator<Queue[]> {
    return readInPages<Queue>(count, QUEUES_PER_READ, (take, after) =>
      listQueues(this.db, { ...filter, olderThan: after?.id ?? filter.olderThan }, take),
    );
  }

  /** Up to `count` jobs in the order of the list, a few at a time. */
  jobs(queue: Queue, filter: JobFilter, count: number): AsyncGenerator<QueueJob[]> {
    return readInPages<QueueJob>(count, JOBS_PER_READ, async (take, after) => {
      const part = await readQueueJobs(
        this.db,
        queue.id,
        { ...filter, from: after ? after.job + 1 : filter.from },
        take,
      );
      // A deleted queue must not pass for a whole export.
      if (part.length < take) await this.#find(queue);
      return part;
    });
  }

  /** Its suite first learns what the queue has to teach. */
  async delete(ref: QueueRef): Promise<void> {
    const { owner, suite } = await this.#find(ref);
    if (suite !== null) await this.suites.applyPendingUpdates({ owner, name: suite });
    if (!(await deleteQueue(this.db, ref))) throw queueNotFound(ref.id);
  }

  async #find({ id, owner }: QueueRef): Promise<Queue> {
    const queue = await findQueue(this.db, { id, owner });
    if (!queue) throw queueNotFound(id);
    return queue;
  }
}
