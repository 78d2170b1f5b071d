// How a round of a queue finishes, and how the next one starts.
//
// A round is one pass through the queue's jobs. It finishes when no job is waiting or running. Its verdict then goes to
// every worker of the round, and says `passed` only if every job of the list has passed.
//
// Later rounds exist because CI systems rerun a build under the same id. The rerun finds the finished queue, and would
// pass without running anything. So a machine that joins a finished round for the second time starts a new round (see
// `join` in workers.ts). For each job, the latest round that included it decides whether it has passed.
import { newRound, type QueueState, waitingStatus } from '../queue-state.js';
import type { Failure, Verdict } from '../records.js';

/**
 * A job fails once this many of its leases have been lost, meaning that their workers expired or were replaced. The job
 * is then probably what kills them. Raising it tolerates more unrelated crashes, but lets such a job kill more workers.
 */
export const MAX_LOSSES = 3;

/**
 * How many leases with failed jobs a verdict lists. Raising this or the next two limits lengthens the reply that every
 * worker gets. The route that lists a queue's jobs has all the failures.
 */
const MAX_FAILURES = 256;

/** How many job names a verdict lists in all, beyond the first few of each lease. */
const MAX_NAMES = 1000;

/** How many job names are listed for each lease, even after `MAX_NAMES` has been reached. */
const MIN_NAMES_PER_FAILURE = 3;

/** Gives the current round its verdict, if no job is waiting or running any more. */
export function finishIfDone(queue: QueueState, now: number): void {
  const { round, counts } = queue;
  if (round.verdict || counts.waiting + counts.running > 0) return;
  queue.putRound({ ...round, finishedAt: now, verdict: verdictOf(queue) });
}

/** Reads every job's status, and not the running counts, so that a miscount can never make a build pass. */
function verdictOf(queue: QueueState): Verdict {
  const failed = queue.jobStatuses.filter(({ state }) => state !== 'passed');
  const failures = new Map<number, Failure>();
  let extraNames = 0;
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
    failure.jobCount++;
    const isListed = failure.jobCount <= MIN_NAMES_PER_FAILURE || extraNames++ < MAX_NAMES;
    if (isListed) failure.jobs.push(queue.jobs[job]!.name);
  }
  return {
    passed: failed.length === 0,
    failedCount: failed.length,
    failures: [...failures.values()].sort((a, b) => a.lease - b.lease),
  };
}

/** The new round includes the jobs that have not passed. If all passed, it includes all, so a rerun is never empty. */
export function startNextRound(queue: QueueState, now: number): void {
  const { number, verdict } = queue.round;
  queue.putRound(newRound(number + 1, now));
  for (const { job, state } of queue.jobStatuses) {
    if (verdict!.passed || state !== 'passed') queue.putJobStatus(waitingStatus(number + 1, job));
  }
}
