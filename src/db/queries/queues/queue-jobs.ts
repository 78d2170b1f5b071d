// Reads a queue's jobs for display: a page at a time for the API, and a whole round for the chart.
import type { JobState, JobStatus, ListedJob } from '../../../queue/records.js';
import type { Reserve } from '../../../heap.js';
import type { Database } from '../../database.js';
import { patternFor } from '../like.js';
import { readLongText } from '../long-text.js';
import { recordsAsJson, SHOWN_STATUS_FIELDS } from './record-tables.js';

export type QueueJob = ListedJob &
  Pick<JobStatus, (typeof SHOWN_STATUS_FIELDS)[number]> & { machineName: string | null };

const SHOWN = SHOWN_STATUS_FIELDS.join(', ');

export interface JobFilter {
  /** The index of the first job to consider. */
  from: number;
  /** Each job is read as it stands in this round, or as it stood at the round's end. */
  round: number;
  state?: JobState;
  machine?: number;
  flaky?: boolean;
  /** A part of the job's name or of its message. */
  search?: string;
}

/**
 * Reads up to `take` jobs with their statuses. A job that has no stored status is waiting in round 1.
 *
 * The join finds a status with an inequality and `ORDER BY … LIMIT 1`, and not with `=`. That form makes Postgres use the
 * primary key, however stale its statistics are.
 */
export async function readQueueJobs(
  db: Database,
  id: string,
  filter: JobFilter,
  take: number,
): Promise<QueueJob[]> {
  const { from, round, search, state = null, machine = null, flaky = null } = filter;
  return db.query<QueueJob>(
    `SELECT listed.job, name, size, coalesce(round, 1) AS round, coalesce(state, 'waiting') AS state, lease,
       coalesce(losses, 0) AS losses, machine, start, finish,
       coalesce(attempts, 0) AS attempts, message, coalesce(flaky, false) AS flaky,
       (SELECT machines FROM ${db.schema}.queues WHERE id = $1) -> machine ->> 'name' AS "machineName"
     FROM ${db.schema}.queue_jobs AS listed LEFT JOIN LATERAL (
       SELECT * FROM (
         (SELECT ${SHOWN} FROM ${db.schema}.queue_standings
          WHERE queue_id = $1 AND job >= listed.job ORDER BY job LIMIT 1)
         UNION ALL
         (SELECT ${SHOWN} FROM ${db.schema}.queue_past_statuses
          WHERE queue_id = $1 AND job <= listed.job AND round <= $6 ORDER BY job DESC, round DESC LIMIT 1)
       ) AS nearest WHERE job = listed.job AND round <= $6 ORDER BY round DESC LIMIT 1
     ) AS status ON true
     WHERE queue_id = $1 AND listed.job >= $2
       AND ($3::text IS NULL OR coalesce(state, 'waiting') = $3) AND ($4::int IS NULL OR machine = $4)
       AND ($7::boolean IS NULL OR coalesce(flaky, false) = $7) AND ($8::text IS NULL OR name ILIKE $8 OR message ILIKE $8)
     ORDER BY listed.job LIMIT $5`,
    [id, from, state, machine, take, round, flaky, patternFor(search)],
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
  const finishedIn = (table: string): string =>
    `SELECT job, state, machine, start, finish FROM ${db.schema}.${table}
     WHERE queue_id = $1 AND round = $2 AND finish IS NOT NULL`;
  const select = `
    SELECT json_build_object(
      'now', extract(epoch FROM clock_timestamp() - created_at),
      'round', ${recordsAsJson(db.schema, 'rounds', 'number = $2')} -> 0,
      'finishedJobs', (SELECT coalesce(json_agg(finished ORDER BY job), '[]') FROM (
        ${finishedIn('queue_standings')} UNION ALL ${finishedIn('queue_past_statuses')}) AS finished),
      'unreportedLeases', ${recordsAsJson(db.schema, 'leases', `round = $2 AND state <> 'reported'`)}
    )::text AS text FROM ${db.schema}.queues WHERE id = $1`;
  return (await readLongText(db, { select, values: [id, round] }, reserve))?.text ?? null;
}
