// How a round of a queue finishes, and how the next one starts.
//
// A round is one pass through the queue's jobs. It finishes when no job is waiting or running, or when `maxFailures`
// jobs have failed. Its verdict (verdict.ts) then goes to every worker of the round.
//
// Later rounds exist because CI systems rerun a build under the same id. The rerun finds the finished queue, and would
// pass without running anything. So a machine that joins a finished round for the second time starts a new round. For
// each job, the latest round that included it decides whether it has passed.
//
// A worker that joins with `resume` picks the build up where it stands, which differs in three ways:
// - It starts a new round after any red one, even if its machine had not joined that round.
// - It gets a green verdict that its machine never received, as when a CI system replaces a preempted runner.
// - It retries the jobs that failed before the build was cancelled, although that round never finished.
//
// A CI system may drop the reports of earlier attempts. So if a worker that joins with `rerunAll` starts a new round, or
// resumes a cancelled one, the jobs that have passed run again too. It also starts a new round where its machine's
// earlier worker missed a green verdict. A machine that never joined the round still counts as late, and gets the verdict.
import { attemptsOf, firstStatus, newRound, type QueueState } from '../queue-state.js';
import type { JobStatus, Worker } from '../records.js';
import { hasEverFailed, replaceStatus } from './failures.js';
import { deactivateWorker, releasedStatus, stopLeases } from './leases.js';
import { isLostForGood } from './losses.js';
import { findFalsePasses } from './false-passes.js';
import { verdictOf } from './verdict.js';

/** Gives the current round its verdict, if it is over. */
export function finishIfDone(queue: QueueState, now: number): void {
  if (queue.round.verdict || !isOver(queue)) return;
  reopenCancelledResults(queue, now);
  if (!isOver(queue)) return;

  stopLeases(queue, () => true, now);
  for (const [status, message] of findFalsePasses(queue.jobStatuses))
    replaceStatus(queue, { ...status, state: 'failed', flaky: false, message });
  queue.putRound({ ...queue.round, finishedAt: now, verdict: verdictOf(queue) });
}

function isOver({ counts, settings }: QueueState): boolean {
  return counts.waiting + counts.running === 0 || counts.failed >= (settings.maxFailures ?? Infinity);
}

/**
 * Gives a new try to the jobs that failed before the build was cancelled and started again, and with `rerunAll` to
 * those that passed. A job that was lost for good is left alone, because its losses are what caused the restarts.
 *
 * A worker that was only frozen or cut off looks the same as one that was cancelled. So a worker whose failure is
 * reopened counts as replaced: if it does come back, it gets an error, and never a green verdict.
 */
function reopenCancelledResults(queue: QueueState, now: number): void {
  const restart = queue.settings.reruns ? latestRestart(queue) : undefined;
  if (!restart) return;
  for (const status of queue.jobStatuses) {
    const isFailure = status.state === 'failed' && !isLostForGood(status);
    if (!isFailure && !(status.state === 'passed' && restart.rerunAll)) continue;
    const worker = queue.workerOf(queue.lease(status.lease!)!);
    if (worker.number >= restart.number) continue;
    if (isFailure && (worker.state === 'present' || worker.state === 'gone'))
      deactivateWorker(queue, worker, 'replaced', now);
    replaceStatus(queue, releasedStatus(queue, freshStatus(queue, status)));
  }
}

/**
 * The latest `resume` worker since whose arrival no earlier worker of the round has been heard from. If even one has, only
 * some runners were replaced, and the build's failures stand. This can be told only afterwards, because a worker that was
 * killed stays `present` until it expires.
 */
function latestRestart(queue: QueueState): Worker | undefined {
  let restart: Worker | undefined;
  let lastHeard = -Infinity;
  for (const worker of queue.workersOfRound()) {
    if (worker.resume && lastHeard <= worker.joinedAt) restart = worker;
    lastHeard = Math.max(lastHeard, worker.aliveUntil);
  }
  return restart;
}

/** Whether a worker that joins now starts the next round. `earlier` is its machine's worker in the current round. */
export function startsRerun(
  queue: QueueState,
  earlier: Worker | undefined,
  { resume, rerunAll }: Pick<Worker, 'resume' | 'rerunAll'>,
): boolean {
  const { verdict } = queue.round;
  if (!verdict || !queue.settings.reruns) return false;
  if (resume && !verdict.passed) return true;
  const missedVerdict = resume && !rerunAll && earlier?.resume && !earlier.hasVerdict;
  return earlier !== undefined && !missedVerdict;
}

/** The new round includes the jobs that have not passed. If all passed, it includes all, so a rerun is never empty. */
export function startNextRound(queue: QueueState, rerunAll: boolean, now: number): void {
  const { number, verdict } = queue.round;
  queue.putRound(newRound(number + 1, now));
  for (const status of queue.jobStatuses)
    if (rerunAll || verdict!.passed || status.state !== 'passed')
      queue.putJobStatus(freshStatus(queue, status));
}

/** The status with which a job starts afresh in the current round. It keeps only the job's history. */
function freshStatus(queue: QueueState, status: JobStatus): JobStatus {
  const failedBefore = status.state === 'failed' || hasEverFailed(queue, status);
  const evidence = status.evidence === 'report' ? status.evidence : null;
  const history = { attempts: attemptsOf(status), message: status.message, failedBefore, evidence };
  return { ...firstStatus(status.job), ...history, round: queue.round.number };
}
