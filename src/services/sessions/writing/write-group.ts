import { readSnapshots } from '../../../db/queries/session-snapshots.js';
import { type Change, storeJobs } from '../../../db/queries/store-jobs.js';
import { Refusal } from '../../../refusal.js';
import { sessionNotFound } from '../refusals.js';
import type { WriteContext } from './context.js';
import { Decisions, type Submission, type Verdict } from '../job-placer.js';
import type { Line } from './line.js';

export interface Member {
  line: Line;
  submissions: Submission[];
}

interface Plan {
  line: Line;
  verdicts: Verdict[];
  change?: Change;
  guessed: boolean;
}

/**
 * Decides the submissions of many sessions and commits them in one statement, with no lock held between
 * round trips. Whatever it cannot settle stays in line: after a wrong guess the session is read next
 * time, and after a lost race it is written under a lock.
 */
export async function writeGroup(context: WriteContext, members: Member[]): Promise<void> {
  const plans = await plan(context, members);
  const changes = plans.flatMap(({ change }) => change ?? []);
  const stored = changes.length > 0 ? await storeJobs(context.db, changes, context.searchMs) : null;

  let jobCount = 0;
  for (const { line, verdicts, change, guessed } of plans) {
    if (!change || stored?.has(line.ref.id)) {
      jobCount += change?.jobs.length ?? 0;
      if (change) context.remember(change.session);
      line.answer(verdicts);
    } else if (guessed) context.guesses.delete(line.key);
    else context.contended.set(line.key, true);
  }
  context.countCommit(jobCount);
}

async function plan(context: WriteContext, members: Member[]): Promise<Plan[]> {
  const plans: Plan[] = [];
  const unknown: Member[] = [];
  for (const member of members) {
    const session = context.guesses.get(member.line.key);
    const guess =
      session && decide(member.line, new Decisions({ session, keys: [] }, member.submissions), true);
    // A refusal passes no guard, and might be the repeat of a stored key, so it must rest on a read.
    if (guess && !guess.verdicts.some((verdict) => verdict instanceof Refusal)) plans.push(guess);
    else unknown.push(member);
  }
  if (unknown.length === 0) return plans;

  const snapshots = await readSnapshots(
    context.db,
    unknown.map(({ line, submissions }) => line.wanted(submissions)),
  );
  unknown.forEach(({ line, submissions }, i) => {
    const snapshot = snapshots[i];
    if (snapshot) plans.push(decide(line, new Decisions(snapshot, submissions), false));
    else plans.push({ line, verdicts: submissions.map(() => sessionNotFound(line.ref.id)), guessed: false });
  });
  return plans;
}

function decide(line: Line, decisions: Decisions, guessed: boolean): Plan {
  const [change] = Array.from(decisions.changes());
  return { line, verdicts: decisions.verdicts, change, guessed };
}
