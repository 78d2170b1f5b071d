import type { Database } from '../../database.js';

export interface SuiteRef {
  owner: string;
  name: string;
}

export interface Suite extends SuiteRef {
  jobCount: number;
  /** How many it has learnt from. */
  rounds: number;
  updatedAt: Date;
}

/** With its `Memory` as JSON, for a thread to parse. */
export function findSuite(
  db: Database,
  { owner, name }: SuiteRef,
): Promise<(Suite & { memory: string }) | null> {
  return db.withPrisma(({ suite }) => suite.findFirst({ where: { owner, name } }));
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

/** Also drops what it had yet to learn, which would bring it back. Tells whether there was anything to forget. */
export function deleteSuite(db: Database, { owner, name }: SuiteRef): Promise<boolean> {
  return db.transaction(async (sql) => {
    // This waits for a lesson that is being stored, and the next statement then sees its suite.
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
