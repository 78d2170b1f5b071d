// A short session is deleted at once. A long one is closed and handed to an owner that nobody can be, which
// hides it from every query in one step, also from those of older replicas. Its rows then go bit by bit.
import type { SessionRef } from '../../scheduling/session.js';
import type { Database } from '../database.js';

/** An owner's name has no colon. */
export const DELETED_OWNER = ':deleted';

const JOBS_PER_STEP = 500;
const SESSIONS_PER_STEP = 100;

/** Deletes the sessions that `chosen` selects and locks, and gives a row for each. */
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
  return (await db.inTurn(id + owner, () => db.query(deletionOf(db, chosen), [id, owner]))).length > 0;
}

/** Deletes one step's worth of the sessions that closed more than `days` ago, and tells how many. */
export async function deleteExpired(db: Database, days: number): Promise<number> {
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
 * Takes one step with a hidden session, and tells whether there was one.
 * The SQL function is in prisma/migrations/20261221000300_deletions/migration.sql.
 */
export async function continueDeletion(db: Database): Promise<boolean> {
  const [row] = await db.query<{ worked: boolean }>(`SELECT ${db.schema}.continue_deletion($1) AS worked`, [
    JOBS_PER_STEP,
  ]);
  return row!.worked;
}
