// Reads and deletes suites, which remember the timings of jobs from one queue to the next. suite-updates.ts writes
// them.
import type { Reserve } from '../../../heap.js';
import type { Database } from '../../database.js';
import { readLongText } from '../long-text.js';

export interface SuiteRef {
  owner: string;
  name: string;
}

export interface Suite extends SuiteRef {
  jobCount: number;
  /** How many finished rounds have contributed their timings. */
  rounds: number;
  updatedAt: Date;
}

/** Returns the suite's `Memory` as JSON text, for a thread to parse, and the number of rounds that it is from. */
export async function findSuite(
  db: Database,
  { owner, name }: SuiteRef,
  reserve: Reserve,
): Promise<{ memory: string; rounds: number } | null> {
  const select = `SELECT memory AS text, rounds FROM ${db.schema}.suites WHERE owner = $1 AND name = $2`;
  const statement = { select, otherColumns: ['rounds'], values: [owner, name] };
  const row = await readLongText<{ text: string; rounds: number }>(db, statement, reserve);
  return row && { memory: row.text, rounds: row.rounds };
}

export function listSuites(
  db: Database,
  owner: string,
  after: string | undefined,
  take: number,
): Promise<Suite[]> {
  return db.withPrisma(({ suite }) =>
    suite.findMany({
      where: { owner, name: { gt: after } },
      orderBy: { name: 'asc' },
      take,
      omit: { memory: true },
    }),
  );
}

/**
 * Deletes a suite and its pending updates, which would otherwise create it again. Returns whether there was anything to
 * delete.
 */
export function deleteSuite(db: Database, { owner, name }: SuiteRef): Promise<boolean> {
  return db.transaction(async (sql) => {
    // If an update is being stored, this statement waits for it. The next statement then sees the suite that it wrote.
    const updates = await sql.query(
      `DELETE FROM ${sql.schema}.lessons USING ${sql.schema}.queues
       WHERE id = queue_id AND owner = $1 AND suite = $2 RETURNING 1`,
      [owner, name],
    );
    const suites = await sql.query(
      `DELETE FROM ${sql.schema}.suites WHERE owner = $1 AND name = $2 RETURNING 1`,
      [owner, name],
    );
    return updates.length + suites.length > 0;
  });
}
