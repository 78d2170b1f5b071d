// The queries with which a replica (one running copy of the server) loads a queue into memory, locks it, and keeps its copy up to date.
// services/queues/batching/queue-cache.ts explains how versions are used.
import type { Changes, ListedJob, Machine, Prior, QueueSettings } from '../../../queue/records.js';
import type { Reserve } from '../../../heap.js';
import type { Database, Sql, Transaction } from '../../database.js';
import { readLongText } from '../long-text.js';
import type { QueueRef } from './queues.js';
import { RECORD_KINDS, recordsAsJson } from './record-tables.js';

/** Identifies one state of a queue. The version alone does not, since it can go back in a restore and then grow again. */
export interface Revision {
  version: number;
  writeId: string;
}

/**
 * How many earlier write ids the table `queue_writes` keeps for a queue. A copy that is further behind is read afresh.
 * The trigger that fills the table has the same number.
 */
const KEPT_WRITES = 16_384;

/**
 * How many jobs one query reads. Raising it saves queries, but blocks other requests for longer while they are parsed.
 */
const JOBS_PER_READ = 1000;

/**
 * Reads the queue's whole list of jobs, which never changes. Returns null if the queue has been deleted. `onPage` is told
 * of each part as it arrives, so that it can reserve memory.
 */
export async function readList(
  db: Database,
  id: string,
  jobCount: number,
  onPage: (jobs: ListedJob[]) => void,
): Promise<ListedJob[] | null> {
  const list: ListedJob[] = [];
  while (list.length < jobCount) {
    const where = { queueId: id, job: { gte: list.length, lt: list.length + JOBS_PER_READ } };
    const page = await db.withPrisma(({ queueJob }) =>
      queueJob.findMany({ where, orderBy: { job: 'asc' }, select: { name: true, size: true } }),
    );
    if (page.length === 0) return null;
    onPage(page);
    list.push(...page);
  }
  return list;
}

export async function readSettings(
  db: Database,
  { id, owner }: QueueRef,
): Promise<{ settings: QueueSettings; machines: Machine[]; jobCount: number } | null> {
  const row = await db.withPrisma(({ queue }) => queue.findFirst({ where: { id, owner } }));
  if (!row) return null;
  const { backups, leaseSeconds, retries, maxFailures, build, prior, machines, jobCount } = row;
  // Only a queue with a build is found again by a CI system's rerun, so only such a queue has further rounds.
  const settings = {
    backups,
    leaseSeconds,
    retries,
    maxFailures,
    reruns: build !== null,
    prior: prior as unknown as Prior,
  };
  return { settings, machines: machines as unknown as Machine[], jobCount };
}

/**
 * Reads the records that were written since the state `since`, or all of them if that is null, and the queue's current
 * machines. One statement reads them all, so they are consistent even without the lock.
 *
 * Returns null if the queue has been deleted, or if `since` is not among the states that led up to the present one.
 */
export async function readChanges(
  sql: Sql,
  id: string,
  since: Revision | null,
  reserve: Reserve,
): Promise<(Changes & Revision) | null> {
  const records = RECORD_KINDS.map((kind) => `'${kind}', ${recordsAsJson(sql.schema, kind, 'version > $2')}`);
  const select = `
    SELECT json_build_object('version', version, 'writeId', write_id, 'machines', machines, ${records.join(', ')})::text AS text
    FROM ${sql.schema}.queues
    WHERE id = $1 AND ($3::uuid IS NULL OR version > $2 AND $3 = (
      SELECT write_id FROM ${sql.schema}.queue_writes WHERE queue_id = $1 AND slot = $2 % ${KEPT_WRITES}))`;
  const row = await readLongText(
    sql,
    { select, values: [id, since?.version ?? 0, since?.writeId ?? null] },
    reserve,
  );
  return row && (JSON.parse(row.text) as Changes & Revision);
}

/**
 * Locks the queue's row, and returns its write id and the time `now` in seconds since its creation. Returns null if it
 * has been deleted. The clock is read only after the lock has been granted, so time never runs backwards from one commit
 * to the next.
 */
export async function lockQueue(
  transaction: Transaction,
  id: string,
): Promise<{ writeId: string; now: number } | null> {
  const [row] = await transaction.queryPrepared<{ writeId: string; now: number }>(
    `WITH locked AS MATERIALIZED (
       SELECT write_id, created_at FROM ${transaction.schema}.queues WHERE id = $1 FOR NO KEY UPDATE
     )
     SELECT write_id AS "writeId", extract(epoch FROM clock_timestamp() - created_at)::float8 AS now FROM locked`,
    [id],
  );
  return row ?? null;
}

/** Returns each queue's version by its id. A deleted queue is left out. */
export async function readVersions(db: Database, ids: string[]): Promise<Map<string, number>> {
  const rows = await db.withPrisma(({ queue }) =>
    queue.findMany({ where: { id: { in: ids } }, select: { id: true, version: true } }),
  );
  return new Map(rows.map(({ id, version }) => [id, version]));
}
