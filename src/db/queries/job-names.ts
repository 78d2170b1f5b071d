import type { Database } from '../database.js';

/** The names of a few jobs of a session, by their index from 0. A job with no name is left out. */
export async function readJobNames(
  db: Database,
  id: string,
  jobs: number[],
): Promise<Record<number, string>> {
  const rows = await db.query<{ seq: number; name: string }>(
    `SELECT seq, name FROM ${db.schema}.jobs WHERE session_id = $1 AND seq = ANY($2::int[]) AND name IS NOT NULL`,
    [id, jobs.map((job) => job + 1)],
  );
  return Object.fromEntries(rows.map(({ seq, name }) => [seq - 1, name]));
}
