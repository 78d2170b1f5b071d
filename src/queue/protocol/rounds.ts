// When a round ends, what it says, and what the next one holds.
import { type QueueState, newRound, waitingStatus } from '../queue-state.js';
import type { Failure, Verdict } from '../records.js';

/** A job that was in so many lost leases fails: it is probably what kills them. */
export const MAX_LOSSES = 3;

/** Every worker gets the verdict, so it stays short. The list of jobs has the rest. */
const MAX_FAILURES = 256;
const MAX_NAMES = 1000;
const MIN_NAMES_PER_FAILURE = 3;

export function finishIfDone(queue: QueueState, now: number): void {
  const { round, counts } = queue;
  if (round.verdict || counts.waiting + counts.running > 0) return;
  queue.putRound({ ...round, finishedAt: now, verdict: verdictOf(queue) });
}

/** Read from every job of the list, so that no slip in a count could pass a build. */
function verdictOf(queue: QueueState): Verdict {
  const failed = queue.jobStatuses.filter(({ state }) => state !== 'passed');
  const failures = new Map<number, Failure>();
  let named = 0;
  for (const { job, lease, machine, losses } of failed) {
    if (!failures.has(lease!) && failures.size === MAX_FAILURES) continue;
    const failure = failures.get(lease!) ?? {
      machine: queue.machines[machine!]!.name,
      lease: lease!,
      lost: losses >= MAX_LOSSES,
      jobCount: 0,
      jobs: [],
    };
    failures.set(lease!, failure);
    if (failure.jobCount++ < MIN_NAMES_PER_FAILURE || named++ < MAX_NAMES)
      failure.jobs.push(queue.jobs[job]!.name);
  }
  return {
    passed: failed.length === 0,
    failedCount: failed.length,
    failures: [...failures.values()].sort((a, b) => a.lease - b.lease),
  };
}

/** It holds the jobs that have not passed, or all of them if all had: a rerun never runs nothing. */
export function startNextRound(queue: QueueState, now: number): void {
  const { number, verdict } = queue.round;
  queue.putRound(newRound(number + 1, now));
  for (const { job, state } of queue.jobStatuses) {
    if (verdict!.passed || state !== 'passed') queue.putJobStatus(waitingStatus(number + 1, job));
  }
}
