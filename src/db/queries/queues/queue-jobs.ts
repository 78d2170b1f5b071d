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
 * The most jobs that one statement looks through. Raising it makes a search through a large queue take fewer statements,
 * each of which needs more memory in Postgres.
 */
const MAX_WINDOW = 20_000;

/** Reads up to `take` jobs with their statuses. It looks through ever wider windows of the list until it has enough. */
export async function readQueueJobs(
  db: Database,
  { id, jobCount }: { id: string; jobCount: number },
  filter: JobFilter,
  take: number,
): Promise<QueueJob[]> {
  const jobs: QueueJob[] = [];
  let { from } = filter;
  for (let width = take; from < jobCount && jobs.length < take; width = Math.min(4 * width, MAX_WINDOW)) {
    jobs.push(...(await readWindow(db, id, { ...filter, from, to: from + width }, take - jobs.length)));
    from += width;
  }
  return jobs;
}

/**
 * A job that has no stored status is waiting in round 1.
 *
 * Postgres often has no statistics on a new queue. It may then join by a nested loop that reads all statuses for each job.
 * It never runs a FULL JOIN that way, and MATERIALIZED stops the filters from turning that into an ordinary join.
 */
function readWindow(
  db: Database,
  id: string,
  filter: JobFilter & { to: number },
  take: number,
): Promise<QueueJob[]> {
  const { from, to, round, search, state = null, machine = null, flaky = null } = filter;
  const inWindow = (table: string): string =>
    `${db.schema}.${table} WHERE queue_id = $1 AND job >= $2 AND job < $3`;
  return db.query<QueueJob>(
    `WITH statuses AS (
       SELECT DISTINCT ON (job) * FROM (
         SELECT ${SHOWN} FROM ${inWindow('queue_standings')}
         UNION ALL SELECT ${SHOWN} FROM ${inWindow('queue_past_statuses')}
       ) AS each_round WHERE round <= $4 ORDER BY job, round DESC
     ), jobs AS MATERIALIZED (
       SELECT job, name, size, coalesce(round, 1) AS round, coalesce(state, 'waiting') AS state, lease,
         coalesce(losses, 0) AS losses, machine, start, finish,
         coalesce(attempts, 0) AS attempts, message, coalesce(flaky, false) AS flaky
       FROM (SELECT job, name, size FROM ${inWindow('queue_jobs')}) AS listed FULL JOIN statuses USING (job)
     )
     SELECT *, (SELECT machines FROM ${db.schema}.queues WHERE id = $1) -> machine ->> 'name' AS "machineName" FROM jobs
     WHERE ($5::text IS NULL OR state = $5) AND ($6::int IS NULL OR machine = $6) AND ($7::boolean IS NULL OR flaky = $7)
       AND ($8::text IS NULL OR name ILIKE $8 OR message ILIKE $8)
     ORDER BY job LIMIT $9`,
    [id, from, to, round, state, machine, flaky, patternFor(search), take],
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
