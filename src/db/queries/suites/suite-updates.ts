// The finished rounds that suites have yet to learn from. Each is learnt once, by whichever replica comes first.
import type { Database } from '../../database.js';
import type { SuiteRef } from './suites.js';

export interface SuiteUpdate {
  queueId: string;
  round: number;
  suite: SuiteRef;
  at: Date;
}

/** The oldest of one suite, of one owner, or of all. */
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
  // If the queue has just been deleted, its lessons are gone too.
  if (!source) return findSuiteUpdate(db, { owner, name });
  return { ...oldest, suite: { owner: source.owner, name: source.suite! }, at: source.changedAt };
}

export interface UpdatedSuite {
  memory: string;
  jobCount: number;
  /** How many rounds the suite had learnt from when it was read. */
  roundsBefore: number;
}

/** Stores nothing if the lesson has been learnt meanwhile, or if the suite has moved on. Then it is still due. */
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
