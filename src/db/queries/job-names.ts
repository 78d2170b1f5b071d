import type { Database } from '../database.js';

/** The names of a few jobs of a session, by their index from 0. A job with no name is left out. */
export async function readJobNames(
  db: Database,
  id: string,
  jobs: number[],
): Promise<Record<number, string>> {
  const where = { sessionId: id, seq: { in: jobs.map((job) => job + 1) }, name: { not: null } };
  const rows = await db.withPrisma(({ job }) => job.findMany({ where, select: { seq: true, name: true } }));
  return Object.fromEntries(rows.map(({ seq, name }) => [seq - 1, name!]));
}
