// Reads what is needed to change a session: its row, whether it has seen the idempotency keys of new jobs, and the jobs
// that are to get an actual size. This is raw SQL because all must be from the same moment, and because it also runs
// inside transactions.
import type { Job } from '../../scheduling/job.js';
import type { JobKey, Session, SessionRef } from '../../scheduling/session.js';
import type { Sql } from '../database.js';
import { jobFrom, type JobRow, sessionFrom, type SessionRow } from '../rows.js';

/** A session, with those of the requested idempotency keys and jobs that it has. */
export interface Snapshot {
  session: Session;
  keys: JobKey[];
  jobs: Job[];
}

// The arrays of DECIMAL are cast to text, because the driver would read them as doubles.
const COLUMNS = `id, owner, name, objective, policy, strict, alpha, largest, speeds::text[], work::text[],
  machine_names AS "machineNames", speed_divisor AS "speedDivisor", job_count AS "jobCount",
  job_counts AS "jobCounts", slow_work_by_policy AS "slowWorkByPolicy", promise_kept AS "promiseKept",
  unavailable, adjusted, has_actual_sizes AS "hasActualSizes", revision, write_id AS "writeId",
  max_ratio AS "maxRatio", created_at AS "createdAt", closed_at AS "closedAt"`;

export interface SnapshotRequest extends SessionRef {
  keys: string[];
  seqs: number[];
}

/**
 * One snapshot for each request, in order, with null for a session that does not exist. Each `LATERAL … LIMIT 1` makes
 * Postgres look rows up by their primary key, whatever its statistics say.
 */
export async function readSnapshots(sql: Sql, requests: SnapshotRequest[]): Promise<(Snapshot | null)[]> {
  const rows = await sql.query<
    SessionRow & { position: number; keys: JobKey[] | null; jobs: JobRow[] | null }
  >(
    `SELECT wanted.position, session.*, (
       SELECT json_agg(json_build_object(
         'key', key, 'fingerprint', fingerprint, 'firstSeq', first_seq, 'jobCount', job_count))
       FROM unnest(wanted.keys) AS asked,
            LATERAL (SELECT * FROM ${sql.schema}.job_keys WHERE session_id = wanted.id AND key = asked LIMIT 1) AS known
     ) AS keys, (
       SELECT json_agg(json_build_object(
         'seq', seq, 'name', name, 'size', size::text, 'actualSize', actual_size::text, 'last', last,
         'machine', machine, 'placedBy', placed_by, 'work', work::text[]))
       FROM unnest(wanted.seqs) AS asked,
            LATERAL (SELECT * FROM ${sql.schema}.jobs WHERE session_id = wanted.id AND seq = asked LIMIT 1) AS known
     ) AS jobs
     FROM json_to_recordset($1) AS wanted (position int, id uuid, owner text, keys text[], seqs int[]),
          LATERAL (SELECT ${COLUMNS} FROM ${sql.schema}.sessions
                   WHERE id = wanted.id AND owner = wanted.owner LIMIT 1) AS session`,
    [JSON.stringify(requests.map((entry, position) => ({ ...entry, position })))],
  );
  const snapshots: (Snapshot | null)[] = requests.map(() => null);
  for (const { position, keys, jobs, ...row } of rows)
    snapshots[position] = { session: sessionFrom(row), keys: keys ?? [], jobs: jobs?.map(jobFrom) ?? [] };
  return snapshots;
}

/** Waits for the session's row lock, and returns the session as the previous holder left it. */
export async function lockSession(transaction: Sql, { id, owner }: SessionRef): Promise<Session | null> {
  const [row] = await transaction.query<SessionRow>(
    `SELECT ${COLUMNS} FROM ${transaction.schema}.sessions WHERE id = $1 AND owner = $2 FOR NO KEY UPDATE`,
    [id, owner],
  );
  return row ? sessionFrom(row) : null;
}
