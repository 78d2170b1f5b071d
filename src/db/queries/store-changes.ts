// The statement that commits jobs. It calls the SQL function `store_jobs`, whose current text is in
// prisma/migrations/20261224000100_store_jobs/migration.sql.
//
// A group of posts passes the `Database`, which sends the statement through Prisma's client. It is raw SQL because one
// statement must check and update many sessions and insert their jobs. The model API would need a transaction and a
// round trip for each session. A large or contended write passes its `Transaction` instead.
import { formatDecimal } from '../../scheduling/decimal.js';
import type { Job } from '../../scheduling/job.js';
import type { JobKey, Session } from '../../scheduling/session.js';
import type { Sql } from '../database.js';
import { jobWorkColumn, optionalColumn, tallyColumns } from '../rows.js';

/** New jobs for one session, and the session as they leave it. */
export interface SessionChange {
  session: Session;
  jobs: Job[];
  keys: JobKey[];
}

/** Stores each change whose session has not changed meanwhile, and returns the ids of those sessions. */
export async function storeChanges(
  sql: Sql,
  changes: SessionChange[],
  searchMs: number,
): Promise<Set<string>> {
  const sessions = changes.map(({ session: { id, machines, tally, promiseKept, closedAt }, jobs }) => ({
    id,
    countBefore: jobs[0]!.seq - 1,
    alpha: optionalColumn(machines.model.alpha),
    promiseKept,
    closedAt,
    ...tallyColumns(machines, tally),
  }));
  const jobs = changes.flatMap(({ session: { id }, jobs: added }) =>
    added.map((job) => {
      const { seq, machine, last, size, name } = job;
      return { id, seq, machine, last, size: formatDecimal(size), work: jobWorkColumn(job), name };
    }),
  );
  const keys = changes.flatMap(({ session: { id }, keys: added }) => added.map((key) => ({ id, ...key })));

  const [row] = await sql.query<{ stored: string[] }>(
    `SELECT ${sql.schema}.store_jobs($1, $2, $3, $4) AS stored`,
    [JSON.stringify(sessions), JSON.stringify(jobs), keys.length > 0 ? JSON.stringify(keys) : null, searchMs],
  );
  return new Set(row!.stored);
}
