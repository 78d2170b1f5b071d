// The statement that commits jobs, actual sizes and machines' availability. It calls the SQL function `store_changes`,
// whose current text is in prisma/migrations/20261224000100_store_changes/migration.sql.
//
// A group of requests passes the `Database`, which sends the statement through Prisma's client. It is raw SQL because
// one statement must check and update many sessions and insert their jobs. The model API would need a transaction and a
// round trip for each session. A large or contended write passes its `Transaction` instead.
import { formatDecimal } from '../../scheduling/decimal.js';
import type { Job } from '../../scheduling/job.js';
import type { JobKey, Session } from '../../scheduling/session.js';
import type { Sql } from '../database.js';
import { newJobRow, tallyColumns } from '../rows.js';
import { restartDelayMs } from './searches.js';

/** All that one statement changes in one session. */
export interface SessionChange {
  /** The session that the change was worked out from, and the session as the change leaves it. */
  before: Session;
  after: Session;
  newJobs: Job[];
  newKeys: JobKey[];
  /** The jobs that have a new actual size. If a job occurs twice, the later entry counts. */
  resizedJobs: Job[];
  /** Whether some job now counts with another size than before. */
  changesWork: boolean;
}

/** Stores each change whose session has not changed meanwhile, and returns the ids of those sessions. */
export async function storeChanges(
  sql: Sql,
  changes: SessionChange[],
  searchMs: number,
): Promise<Set<string>> {
  const jobs = changes.flatMap(({ after: { id }, newJobs }) => newJobs.map((job) => newJobRow(id, job)));
  const keys = changes.flatMap(({ after: { id }, newKeys }) => newKeys.map((key) => ({ id, ...key })));
  const sizes = changes.flatMap(({ after: { id }, resizedJobs }) =>
    resizedJobs.map(({ seq, actualSize }) => ({ id, seq, size: formatDecimal(actualSize!) })),
  );
  const lists = [changes.map(sessionUpdate), jobs, keys, sizes];
  const [row] = await sql.query<{ stored: string[] }>(
    `SELECT ${sql.schema}.store_changes($1, $2, $3, $4, $5) AS stored`,
    [...lists.map((list) => (list.length > 0 ? JSON.stringify(list) : null)), searchMs],
  );
  return new Set(row!.stored);
}

/**
 * Postgres spends much of a commit on parsing this, so a field is left out where it can be. A missing time is null.
 * The fields of corrections keep their stored values, which are still the defaults in a session that has had none.
 */
function sessionUpdate(change: SessionChange): object {
  const { before, after } = change;
  const { tally, revision, hasActualSizes } = after;
  const update = Object.assign(tallyColumns(after.machines, tally), {
    id: after.id,
    writeIdBefore: before.writeId,
    countBefore: before.tally.jobCount,
    closedAtBefore: before.closedAt ?? undefined,
    writeId: after.writeId,
    promiseKept: after.promiseKept,
    closedAt: after.closedAt ?? undefined,
    searchInMs: searchInMs(change),
  });
  const { adjusted, unavailable } = tally;
  return revision > 0 || adjusted ? { ...update, revision, hasActualSizes, adjusted, unavailable } : update;
}

/** When the search for the optimum should begin, if the change calls for a new one. */
function searchInMs({ before, after, changesWork }: SessionChange): number | undefined {
  if (before.closedAt) return changesWork ? restartDelayMs(after.tally.jobCount) : undefined;
  return after.closedAt ? 0 : undefined;
}
