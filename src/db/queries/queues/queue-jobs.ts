// A queue's jobs as users read them: in pages, and for the chart.
import type { JobState, ListedJob, JobStatus } from '../../../queue/records.js';
import type { Database } from '../../database.js';
import { recordsAsJson } from './record-tables.js';

export type QueueJob = ListedJob & JobStatus & { machineName: string | null };

export interface JobFilter {
  /** The index of the first job to look at. */
  from: number;
  state?: JobState;
  machine?: number;
}

/** A standing is sought by order, not equality. That holds Postgres to the primary key, however stale its statistics. */
export async function readQueueJobs(
  db: Database,
  id: string,
  filter: JobFilter,
  take: number,
): Promise<QueueJob[]> {
  return db.query<QueueJob>(
    `SELECT job, name, size, coalesce(round, 1) AS round, coalesce(state, 'waiting') AS state, lease,
       coalesce(losses, 0) AS losses, machine, start, finish,
       (SELECT machines FROM ${db.schema}.queues WHERE id = $1) -> machine ->> 'name' AS "machineName"
     FROM ${db.schema}.queue_jobs AS listed LEFT JOIN LATERAL (
       SELECT job AS found, round, state, lease, losses, machine, start, finish FROM ${db.schema}.queue_standings
       WHERE queue_id = $1 AND job >= listed.job ORDER BY job LIMIT 1
     ) AS standing ON found = job
     WHERE queue_id = $1 AND job >= $2
       AND ($3::text IS NULL OR coalesce(state, 'waiting') = $3) AND ($4::int IS NULL OR machine = $4)
     ORDER BY job LIMIT $5`,
    [id, filter.from, filter.state ?? null, filter.machine ?? null, take],
  );
}

export async function readQueueJobNames(
  db: Database,
  id: string,
  jobs: number[],
): Promise<Record<number, string>> {
  const rows = await db.withPrisma(({ queueJob }) =>
    queueJob.findMany({ where: { queueId: id, job: { in: jobs } }, select: { job: true, name: true } }),
  );
  return Object.fromEntries(rows.map(({ job, name }) => [job, name]));
}

/** The `RoundHistory` of a round as JSON, for a thread to parse. Null if the queue has been deleted. */
export async function readHistory(db: Database, id: string, round: number): Promise<string | null> {
  const [row] = await db.query<{ history: string }>(
    `SELECT json_build_object(
       'now', extract(epoch FROM clock_timestamp() - created_at),
       'round', ${recordsAsJson(db.schema, 'rounds', 'number = $2')} -> 0,
       'finishedJobs', ${recordsAsJson(db.schema, 'jobStatuses', 'round = $2 AND finish IS NOT NULL')},
       'unreportedLeases', ${recordsAsJson(db.schema, 'leases', `round = $2 AND state <> 'reported'`)}
     )::text AS history FROM ${db.schema}.queues WHERE id = $1`,
    [id, round],
  );
  return row?.history ?? null;
}
