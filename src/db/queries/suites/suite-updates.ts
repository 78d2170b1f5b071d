// Pending updates of suites. A suite remembers the timings of its jobs, and an update is a finished round whose timings
// have not been added to it yet. Updates are the rows of the table `lessons`. Each is applied exactly once, by
// whichever replica stores it first.
import type { Database } from '../../database.js';
import type { SuiteRef } from './suites.js';

export interface SuiteUpdate {
  queueId: string;
  round: number;
  suite: SuiteRef;
  /** When the round's queue last changed. This is taken as the date of the timings. */
  at: Date;
}

/** Finds the oldest pending update of one suite, of one owner if `name` is absent, or of all if both are absent. */
export async function findSuiteUpdate(
  db: Database,
  { owner, name }: Partial<SuiteRef>,
): Promise<SuiteUpdate | null> {
  const oldest = await db.withPrisma(({ suiteUpdate }) =>
    suiteUpdate.findFirst({
      where: { queue: { owner, suite: name } },
      orderBy: [{ queueId: 'asc' }, { round: 'asc' }],
    }),
  );
  if (!oldest) return null;
  const select = { owner: true, suite: true, changedAt: true };
  const source = await db.withPrisma(({ queue }) =>
    queue.findFirst({ where: { id: oldest.queueId }, select }),
  );
  // The queue has just been deleted, and its updates with it, so look for the next one.
  if (!source) return findSuiteUpdate(db, { owner, name });
  return { ...oldest, suite: { owner: source.owner, name: source.suite! }, at: source.changedAt };
}

/** A suite as it is after an update. */
export interface UpdatedSuite {
  memory: string;
  jobCount: number;
  /** The suite's `rounds` when it was read. This serves as the version that the write is conditional on. */
  roundsBefore: number;
}

/**
 * Stores the updated suite and deletes the pending update, in one statement. It does nothing if another replica has
 * applied the update meanwhile. It also does nothing if the suite has changed since it was read, and the update then
 * stays pending.
 */
export async function storeSuiteUpdate(
  db: Database,
  { queueId, round, suite }: SuiteUpdate,
  updated: UpdatedSuite,
): Promise<void> {
  await db.query(
    `WITH due AS MATERIALIZED (
       SELECT FROM ${db.schema}.lessons WHERE queue_id = $1 AND round = $2 FOR UPDATE
     ), stored AS (
       INSERT INTO ${db.schema}.suites AS suite (owner, name, memory, job_count, rounds, updated_at)
       SELECT $3, $4, $5, $6, $7::int + 1, now() FROM due
       ON CONFLICT (owner, name) DO UPDATE
       SET memory = excluded.memory, job_count = excluded.job_count, rounds = excluded.rounds, updated_at = now()
       WHERE suite.rounds = $7 RETURNING 1
     )
     DELETE FROM ${db.schema}.lessons WHERE queue_id = $1 AND round = $2 AND EXISTS (SELECT FROM stored)`,
    [queueId, round, suite.owner, suite.name, updated.memory, updated.jobCount, updated.roundsBefore],
  );
}

export async function dropSuiteUpdate(db: Database, { queueId, round }: SuiteUpdate): Promise<void> {
  await db.withPrisma(({ suiteUpdate }) => suiteUpdate.deleteMany({ where: { queueId, round } }));
}
