import { formatDecimal } from '../../scheduling/decimal.js';
import type { Sql } from '../database.js';
import { type Job, type JobKey, type Session, tallyColumns, workColumn } from '../records.js';

/** New jobs for one session, and the session as they leave it. */
export interface Change {
  session: Session;
  jobs: Job[];
  keys: JobKey[];
}

/**
 * Stores the changes of many sessions in one statement, and returns the ids of those it stored.
 * A change is left out whole if its session has moved on, is locked, or already has one of its keys.
 * It never waits for a lock, so it cannot deadlock, and one busy session cannot hold up the others.
 */
export async function storeJobs(sql: Sql, changes: Change[], searchMs: number): Promise<Set<string>> {
  const sessions = changes.map(({ session: { id, machines, tally, promiseKept, closedAt }, jobs }) => ({
    id,
    countBefore: jobs[0]!.seq - 1,
    promiseKept,
    closedAt,
    ...tallyColumns(machines, tally),
  }));
  const jobs = changes.flatMap(({ session: { id, machines }, jobs: added }) =>
    added.map(({ seq, side, last, size, work, name }) => ({
      id,
      seq,
      machine: machines.indexOf(side),
      last,
      size: formatDecimal(size),
      work: workColumn(machines, work),
      name,
    })),
  );
  const keys = changes.flatMap(({ session: { id }, keys: added }) => added.map((key) => ({ id, ...key })));

  const rows = await sql.query<{ id: string }>(statement(sql.schema), [
    JSON.stringify(sessions),
    JSON.stringify(jobs),
    JSON.stringify(keys),
    searchMs,
  ]);
  return new Set(rows.map(({ id }) => id));
}

const statement = (schema: string): string => `
  WITH new_key AS (
    SELECT * FROM json_to_recordset($3) AS k (id uuid, key text, fingerprint text, "firstSeq" int, "jobCount" int)
  ), current AS (
    SELECT c.* FROM json_to_recordset($1) AS c (id uuid, "countBefore" int, "jobCount" int, "jobCounts" int[],
        work numeric[], largest numeric, "slowWorkByPolicy" jsonb, "promiseKept" boolean, "closedAt" timestamptz),
      LATERAL (SELECT FROM ${schema}.sessions WHERE id = c.id AND job_count = c."countBefore" AND status = 'open'
               FOR NO KEY UPDATE SKIP LOCKED) AS locked
    WHERE c.id NOT IN (SELECT id FROM new_key k,
      LATERAL (SELECT FROM ${schema}.job_keys WHERE session_id = k.id AND key = k.key LIMIT 1) AS used)
  ), stored AS (
    UPDATE ${schema}.sessions s SET job_count = c."jobCount", job_counts = c."jobCounts", work = c.work,
      largest = c.largest, slow_work_by_policy = c."slowWorkByPolicy", promise_kept = c."promiseKept",
      closed_at = c."closedAt", status = CASE WHEN c."closedAt" IS NULL THEN 'open' ELSE 'closed' END
    FROM current c WHERE s.id = c.id RETURNING s.id, s.status
  ), jobs AS (
    INSERT INTO ${schema}.jobs (session_id, seq, machine, last, size, work, name)
    SELECT * FROM json_to_recordset($2) AS j (id uuid, seq int, machine smallint, last boolean, size numeric, work numeric[], name text)
    WHERE id IN (SELECT id FROM stored)
  ), keys AS (
    INSERT INTO ${schema}.job_keys (session_id, key, fingerprint, first_seq, job_count)
    SELECT * FROM new_key WHERE id IN (SELECT id FROM stored)
  ), searches AS (
    INSERT INTO ${schema}.results (session_id, status, lane, search_ms)
    SELECT id, 'pending', 'quick', $4 FROM stored WHERE status = 'closed'
  )
  SELECT id FROM stored`;
