import type { Sql } from '../../../db/database.js';
import { lockSession, readSnapshots } from '../../../db/queries/session-snapshots.js';
import { storeJobs } from '../../../db/queries/store-jobs.js';
import { sessionNotFound } from '../refusals.js';
import type { WriteContext } from './context.js';
import { Decisions, JOBS_PER_STATEMENT } from '../job-placer.js';
import type { Line } from './line.js';

/**
 * Writes one session in a transaction, under its row lock. Postgres hands that lock on in turn, so no
 * replica starves, and a large batch can go in pieces and still be all or nothing.
 */
export async function writeLocked(context: WriteContext, line: Line): Promise<void> {
  let submissions = line.front(JOBS_PER_STATEMENT);
  try {
    const { decisions, jobCount } = await context.db.transaction(async (transaction) => {
      const session = await lockSession(transaction, line.ref);
      if (!session) throw sessionNotFound(line.ref.id);
      submissions = line.front(JOBS_PER_STATEMENT); // More have arrived during the wait for the lock.

      // Only a new statement sees the keys that were stored during that wait.
      const wanted = line.wanted(submissions);
      const [snapshot] = wanted.keys.length > 0 ? await readSnapshots(transaction, [wanted]) : [];
      const decided = new Decisions(snapshot ?? { session, keys: [] }, submissions);
      return { decisions: decided, jobCount: await storeAll(transaction, decided, context.searchMs) };
    });
    context.remember(decisions.session);
    context.countCommit(jobCount);
    line.answer(decisions.verdicts);
  } catch (error) {
    line.fail(submissions.length, error);
  }
}

/** Decides each piece while Postgres stores the one before. Returns the number of jobs. */
async function storeAll(transaction: Sql, decisions: Decisions, searchMs: number): Promise<number> {
  const changes = decisions.changes();
  let jobCount = 0;
  for (let next = changes.next(); !next.done;) {
    const change = next.value;
    const storing = storeJobs(transaction, [change], searchMs);
    next = changes.next();
    if ((await storing).size === 0) throw new Error(`Session ${change.session.id} changed under its lock`);
    jobCount += change.jobs.length;
  }
  return jobCount;
}
