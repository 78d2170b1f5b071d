// When a round ends, what it says, and what the next one holds.
import { type Board, newRound, waitingIn } from '../queue-state.js';
import type { Failure, Verdict } from '../records.js';

/** A job that was in so many lost leases fails: it is probably what kills them. */
export const LIVES = 3;

/** Every worker gets the verdict, so it stays short. The list of jobs has the rest. */
const MAX_FAILURES = 256;
const MAX_NAMES = 1000;
const NAMES_IN_ANY_FAILURE = 3;

export function finishIfDone(board: Board, now: number): void {
  const { round, counts } = board;
  if (round.verdict || counts.waiting + counts.running > 0) return;
  board.putRound({ ...round, finishedAt: now, verdict: verdictOf(board) });
}

/** Read from every job of the list, so that no slip in a count could pass a build. */
function verdictOf(board: Board): Verdict {
  const failed = board.standings.filter(({ state }) => state !== 'passed');
  const failures = new Map<number, Failure>();
  let named = 0;
  for (const { job, lease, machine, losses } of failed) {
    if (!failures.has(lease!) && failures.size === MAX_FAILURES) continue;
    const failure = failures.get(lease!) ?? {
      machine: board.machines[machine!]!.name,
      lease: lease!,
      lost: losses >= LIVES,
      jobCount: 0,
      jobs: [],
    };
    failures.set(lease!, failure);
    if (failure.jobCount++ < NAMES_IN_ANY_FAILURE || named++ < MAX_NAMES)
      failure.jobs.push(board.jobs[job]!.name);
  }
  return {
    passed: failed.length === 0,
    failedCount: failed.length,
    failures: [...failures.values()].sort((a, b) => a.lease - b.lease),
  };
}

/** It holds the jobs that have not passed, or all of them if all had: a rerun never runs nothing. */
export function startNextRound(board: Board, now: number): void {
  const { number, verdict } = board.round;
  board.putRound(newRound(number + 1, now));
  for (const { job, state } of board.standings) {
    if (verdict!.passed || state !== 'passed') board.putStanding(waitingIn(number + 1, job));
  }
}
