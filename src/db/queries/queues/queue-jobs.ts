// Reads a queue's jobs for display: a page at a time for the API, and a whole round for the chart.
import type { JobState, JobStatus, ListedJob } from '../../../queue/records.js';
import type { Reserve } from '../../../heap.js';
import type { Database } from '../../database.js';
import { readLongText } from '../long-text.js';
import { recordsAsJson } from './record-tables.js';

export type QueueJob = ListedJob &
  Pick<
    JobStatus,
    | 'job'
    | 'round'
    | 'state'
    | 'lease'
    | 'losses'
    | 'machine'
    | 'start'
    | 'finish'
    | 'attempts'
    | 'message'
    | 'flaky'
  > & { machineName: string | null };

export interface JobFilter {
  /** The index of the first job to consider. */
  from: number;
  state?: JobState;
  machine?: number;
}

/**
 * Reads up to `take` jobs with their statuses. A job that has no row in `queue_standings` is waiting in round 1.
 *
 * The join finds a status with `job >= … ORDER BY job LIMIT 1` and not with `=`. That form makes Postgres use the
 * primary key, however stale its statistics are.
 */
export async function readQueueJobs(
  db: Database,
  id: string,
  filter: JobFilter,
  take: number,
): Promise<QueueJob[]> {
  return db.query<QueueJob>(
    `SELECT job, name, size, coalesce(round, 1) AS round, coalesce(state, 'waiting') AS state, lease,
       coalesce(losses, 0) AS losses, machine, start, finish,
       coalesce(attempts, 0) AS attempts, message, coalesce(flaky, false) AS flaky,
       (SELECT machines FROM ${db.schema}.queues WHERE id = $1) -> machine ->> 'name' AS "machineName"
     FROM ${db.schema}.queue_jobs AS listed LEFT JOIN LATERAL (
       SELECT job AS found, round, state, lease, losses, machine, start, finish, attempts, message, flaky
       FROM ${db.schema}.queue_standings WHERE queue_id = $1 AND job >= listed.job ORDER BY job LIMIT 1
     ) AS status ON found = job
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

/** Returns the round's `RoundHistory` as JSON text, for a thread to parse, or null if the queue has been deleted. */
export async function readHistory(
  db: Database,
  id: string,
  round: number,
  reserve: Reserve,
): Promise<string | null> {
  const select = `
    SELECT json_build_object(
      'now', extract(epoch FROM clock_timestamp() - created_at),
      'round', ${recordsAsJson(db.schema, 'rounds', 'number = $2')} -> 0,
      'finishedJobs', (SELECT coalesce(json_agg(finished ORDER BY job), '[]') FROM (
        SELECT job, state, machine, start, finish FROM ${db.schema}.queue_standings
        WHERE queue_id = $1 AND round = $2 AND finish IS NOT NULL) AS finished),
      'unreportedLeases', ${recordsAsJson(db.schema, 'leases', `round = $2 AND state <> 'reported'`)}
    )::text AS text FROM ${db.schema}.queues WHERE id = $1`;
  return (await readLongText(db, { select, values: [id, round] }, reserve))?.text ?? null;
}
