import { lockSnapshot } from '../../db/queries/read-for-write.js';
import { storeJobs } from '../../db/queries/store-jobs.js';
import { jobCountOf } from '../../scheduling/tally.js';
import { sessionNotFound } from '../refusals.js';
import type { WriteContext } from './context.js';
import { Decisions, JOBS_PER_STATEMENT } from './decisions.js';
import type { Line } from './line.js';

/**
 * Writes one session in a transaction, under its row lock. Postgres hands that lock on in turn, so no
 * replica starves, and a large batch can go in pieces and still be all or nothing.
 */
export async function writeLocked(context: WriteContext, line: Line): Promise<void> {
  const submissions = line.front(JOBS_PER_STATEMENT);
  try {
    const written = await context.db.transaction(async (transaction) => {
      const snapshot = await lockSnapshot(transaction, line.wanted(submissions));
      if (!snapshot) return null;
      const decisions = new Decisions(snapshot, submissions);
      for (const change of decisions.changes()) {
        const stored = await storeJobs(transaction, [change], context.searchMs);
        if (stored.size === 0) throw new Error(`Session ${line.ref.id} changed under its lock`);
      }
      return {
        decisions,
        jobCount: jobCountOf(decisions.session.tally) - jobCountOf(snapshot.session.tally),
      };
    });
    if (!written) throw sessionNotFound(line.ref.id);
    context.remember(written.decisions.session);
    context.countCommit(written.jobCount);
    line.answer(written.decisions.verdicts);
  } catch (error) {
    line.fail(submissions.length, error);
  }
}
