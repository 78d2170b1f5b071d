// The finished rounds that suites have yet to learn from. Each is learnt once, by whichever replica comes first.
import type { Database } from '../../database.js';
import type { SuiteRef } from './suites.js';

export interface Lesson {
  queueId: string;
  round: number;
  suite: SuiteRef;
  at: Date;
}

/** The oldest of one suite, of one owner, or of all. */
export async function findLesson(db: Database, { owner, name }: Partial<SuiteRef>): Promise<Lesson | null> {
  const oldest = await db.withPrisma(({ lesson }) =>
    lesson.findFirst({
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
  if (!source) return findLesson(db, { owner, name });
  return { ...oldest, suite: { owner: source.owner, name: source.suite! }, at: source.changedAt };
}

export interface Learnt {
  memory: string;
  jobCount: number;
  /** How many rounds the suite had learnt from when it was read. */
  roundsBefore: number;
}

/** Stores nothing if the lesson has been learnt meanwhile, or if the suite has moved on. Then it is still due. */
export async function storeLesson(
  db: Database,
  { queueId, round, suite }: Lesson,
  learnt: Learnt,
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
    [queueId, round, suite.owner, suite.name, learnt.memory, learnt.jobCount, learnt.roundsBefore],
  );
}

export async function dropLesson(db: Database, { queueId, round }: Lesson): Promise<void> {
  await db.withPrisma(({ lesson }) => lesson.deleteMany({ where: { queueId, round } }));
}
