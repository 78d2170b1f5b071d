// Deletes queues, on request or when their retention has passed. A queue has few enough rows for one cascading
// statement to delete them all.
import type { Database } from '../../database.js';
import { keyOf } from '../../row-key.js';
import type { QueueRef } from './queues.js';

/**
 * A cancelled build never finishes its queue. After this many days without a change, the queue counts as abandoned, and
 * its retention starts. Raising it keeps such queues for longer.
 */
const ABANDONED_AFTER_DAYS = 7;

/** Returns whether the queue existed. */
export async function deleteQueue(db: Database, { id, owner }: QueueRef): Promise<boolean> {
  const { count } = await db.inTurn(keyOf({ id, owner }), () =>
    db.withPrisma(({ queue }) => queue.deleteMany({ where: { id, owner } })),
  );
  return count > 0;
}

/** Whether the database remembers deleting the queue, which it does for at least a week. */
export async function wasQueueDeleted(db: Database, { id, owner }: QueueRef): Promise<boolean> {
  return (await db.withPrisma(({ deletedQueue }) => deletedQueue.count({ where: { id, owner } }))) > 0;
}

/**
 * Deletes one queue that finished, or was abandoned, more than `days` ago, and returns whether there was one. A queue
 * is kept while it has a pending update for its suite, which is a row in the table `lessons`.
 */
export async function deleteExpiredQueue(db: Database, days: number): Promise<boolean> {
  const limit = `now() - $1 * interval '24 hours'`;
  const deleted = await db.query(
    `DELETE FROM ${db.schema}.queues WHERE id = (
       SELECT id FROM ${db.schema}.queues
       WHERE (finished_at < ${limit}
              OR finished_at IS NULL AND changed_at < ${limit} - interval '${ABANDONED_AFTER_DAYS} days')
         AND NOT EXISTS (SELECT FROM ${db.schema}.lessons WHERE queue_id = id)
       LIMIT 1 FOR UPDATE SKIP LOCKED
     ) RETURNING 1`,
    [days],
  );
  return deleted.length > 0;
}
