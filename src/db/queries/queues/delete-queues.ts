// A queue has few enough rows to go in one statement.
import type { Database } from '../../database.js';
import type { QueueRef } from './queues.js';

/** A build that was cancelled never finishes. After so long with no call, no runner is coming back to it. */
const ABANDONED_AFTER_DAYS = 7;

export async function deleteQueue(db: Database, { id, owner }: QueueRef): Promise<boolean> {
  const { count } = await db.inTurn(id + owner, () =>
    db.withPrisma(({ queue }) => queue.deleteMany({ where: { id, owner } })),
  );
  return count > 0;
}

/** Deletes a queue that finished, or was abandoned, more than `days` ago, and tells whether there was one. */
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
