// Deleting sessions. A short session is deleted in one statement. Doing that to a million jobs would hold up other
// requests, so a long session is first hidden: it is closed and given to `DELETED_OWNER`. Every query filters by owner,
// so the session is gone at once, also for replicas of older versions. Its rows are then deleted in small steps in the
// background.
import type { SessionRef } from '../../scheduling/session.js';
import type { Database } from '../database.js';
import { keyOf } from '../row-key.js';

/** No real owner can have this name, because of the colon. */
export const DELETED_OWNER = ':deleted';

/** The size of one step. Raising these deletes sooner, but each step then delays other requests for longer. */
const JOBS_PER_STEP = 500;
const SESSIONS_PER_STEP = 100;

/** The SQL that deletes or hides the sessions which the query `chosen` selects and locks. It returns their ids. */
function deletionOf({ schema }: Database, chosen: string): string {
  return `WITH chosen AS MATERIALIZED (${chosen}),
    deleted AS (
      DELETE FROM ${schema}.sessions WHERE id = ANY (ARRAY(SELECT id FROM chosen WHERE job_count <= ${JOBS_PER_STEP}))
    ), hidden AS (
      UPDATE ${schema}.sessions SET owner = '${DELETED_OWNER}', idempotency_key = NULL, status = 'closed', closed_at = now()
      WHERE id = ANY (ARRAY(SELECT id FROM chosen WHERE job_count > ${JOBS_PER_STEP})) RETURNING id
    ), called_off AS (
      DELETE FROM ${schema}.results WHERE session_id = ANY (ARRAY(SELECT id FROM hidden))
    ), queued AS (
      INSERT INTO ${schema}.deletions (session_id) SELECT id FROM hidden
    )
    SELECT id FROM chosen`;
}

export async function deleteSession(db: Database, { id, owner }: SessionRef): Promise<boolean> {
  const chosen = `SELECT id, job_count FROM ${db.schema}.sessions WHERE id = $1 AND owner = $2 FOR UPDATE`;
  return (
    (await db.inTurn(keyOf({ id, owner }), () => db.query(deletionOf(db, chosen), [id, owner]))).length > 0
  );
}

/** Deletes some of the sessions that closed more than `days` ago, and returns how many. */
export async function deleteExpiredSessions(db: Database, days: number): Promise<number> {
  const chosen = `
    SELECT id, job_count FROM (
      SELECT id, job_count, sum(job_count) OVER (ORDER BY id) - job_count AS jobs_before FROM (
        SELECT id, job_count FROM ${db.schema}.sessions
        WHERE closed_at < now() - $1 * interval '24 hours' AND owner <> '${DELETED_OWNER}'
        ORDER BY closed_at LIMIT ${SESSIONS_PER_STEP} FOR UPDATE SKIP LOCKED
      ) AS expired
    ) AS counted WHERE jobs_before < ${JOBS_PER_STEP}`;
  return (await db.query(deletionOf(db, chosen), [days])).length;
}

/**
 * Deletes the next rows of a hidden session, and tells whether there was such a session.
 * The SQL function is in prisma/migrations/20261221000300_deletions/migration.sql.
 */
export async function continueDeletion(db: Database): Promise<boolean> {
  const [row] = await db.query<{ worked: boolean }>(`SELECT ${db.schema}.continue_deletion($1) AS worked`, [
    JOBS_PER_STEP,
  ]);
  return row!.worked;
}
