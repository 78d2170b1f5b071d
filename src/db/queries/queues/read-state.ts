// The queries with which a replica (one running copy of the server) loads a queue into memory, locks it, and keeps its copy up to date.
// services/queues/batching/queue-cache.ts explains how versions are used.
import type { Changes, ListedJob, Machine, Prior, QueueSettings } from '../../../queue/records.js';
import type { Database, Sql, Transaction } from '../../database.js';
import type { QueueRef } from './queues.js';
import { RECORD_KINDS, recordsAsJson } from './record-tables.js';

/**
 * How many jobs one query reads. Raising it saves queries, but blocks other requests for longer while they are parsed.
 */
const JOBS_PER_READ = 5000;

/** Reads the queue's whole list of jobs, which never changes. Returns null if the queue has been deleted. */
export async function readList(db: Database, id: string, jobCount: number): Promise<ListedJob[] | null> {
  const list: ListedJob[] = [];
  while (list.length < jobCount) {
    const where = { queueId: id, job: { gte: list.length, lt: list.length + JOBS_PER_READ } };
    const page = await db.withPrisma(({ queueJob }) =>
      queueJob.findMany({ where, orderBy: { job: 'asc' }, select: { name: true, size: true } }),
    );
    if (page.length === 0) return null;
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
 * Reads the records that were written after the version `after`, and the queue's current version and machines.
 * One statement reads them all, so they are consistent even without the lock. Returns null if the queue has been deleted.
 */
export async function readChanges(
  sql: Sql,
  id: string,
  after: number,
): Promise<(Changes & { version: number }) | null> {
  const records = RECORD_KINDS.map(
    (kind) => `${recordsAsJson(sql.schema, kind, 'version > $2')} AS "${kind}"`,
  );
  const [row] = await sql.query<Changes & { version: number }>(
    `SELECT version, machines, ${records.join(', ')} FROM ${sql.schema}.queues WHERE id = $1`,
    [id, after],
  );
  return row ?? null;
}

/**
 * Locks the queue's row, and returns its version and the time `now` in seconds since its creation, or null if it has been deleted. The clock is
 * read only after the lock has been granted, so time never runs backwards from one commit to the next.
 */
export async function lockQueue(
  transaction: Transaction,
  id: string,
): Promise<{ version: number; now: number } | null> {
  const [row] = await transaction.queryPrepared<{ version: number; now: number }>(
    `WITH locked AS MATERIALIZED (
       SELECT version, created_at FROM ${transaction.schema}.queues WHERE id = $1 FOR NO KEY UPDATE
     )
     SELECT version, extract(epoch FROM clock_timestamp() - created_at)::float8 AS now FROM locked`,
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
