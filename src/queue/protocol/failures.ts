// Works out a job's state from its failures in this round, and keeps that state right as the blame for them changes.
//
// A job fails once it has failed more often than `retries` allows. blame.ts can hold a failure in doubt, or put it down
// to the machine, and can change its mind when the same worker reports again. So a job's state may be revised within a
// round: a failed job waits again if its machine turns out to be broken, and a job that passed as a second opinion fails
// if the first machine turns out to work. Without a `crossCheck` worker, nothing is ever revised here.
import type { QueueState } from '../queue-state.js';
import type { JobStatus, Lease, Worker } from '../records.js';
import { blameFor, failingStreakOf, failuresOf, isSuspect } from './blame.js';
import { isUnfinished, releasedStatus } from './leases.js';
import { isLostForGood } from './losses.js';
import { isAvailable } from './retries.js';

/** Whether the job's failures in this round are enough to fail it. */
export function isOutOfTries(queue: QueueState, status: JobStatus): boolean {
  const { retries } = queue.settings;
  const failures = failuresOf(queue, status);
  if (failures.filter((lease) => blameFor(queue, lease) === 'job').length > retries) return true;
  if (status.state === 'passed' || failures.length <= retries) return false;

  // The retries are used up, but some blame is unclear. The job fails if it has had its second opinion, or can get none.
  const { machine } = failures[0]!;
  if (failures.length > retries + 1 || failures.some((lease) => lease.machine !== machine)) return true;
  return !queue.machines.some((_, other) => other !== machine && isAvailable(queue, other, status));
}

/** The numbers of the leases that have reported the job as failed, whether or not they count. */
export function failedLeasesOf({ failedIn, failedBackup }: JobStatus): number[] {
  return failedBackup === null ? failedIn : [...failedIn, failedBackup];
}

/** Whether the job has failed at some time in this queue, on a machine that is not broken. */
export function hasEverFailed(queue: QueueState, status: JobStatus): boolean {
  const isExcused = (number: number): boolean => blameFor(queue, queue.lease(number)!) === 'machine';
  return status.failedBefore || !failedLeasesOf(status).every(isExcused);
}

/** Replaces a job's status. If the job already had its result for the round, that is marked as a revision. */
export function replaceStatus(queue: QueueState, status: JobStatus): void {
  const before = queue.jobStatuses[status.job]!;
  queue.putJobStatus({ ...status, revisions: before.revisions + Number(!isUnfinished(before)) });
}

/** Brings the job's status into line with its failures, as they are blamed now. */
export function reviewJob(queue: QueueState, job: number): void {
  const status = queue.jobStatuses[job]!;
  if (status.failedIn.length === 0 && status.failedBackup === null) return;
  const last = failuresOf(queue, status).at(-1);

  if (isOutOfTries(queue, status)) {
    if (status.state !== 'failed') replaceStatus(queue, failedStatus(queue, status, last!));
  } else if (status.state === 'passed') {
    const flaky = hasEverFailed(queue, status);
    if (flaky !== status.flaky)
      replaceStatus(queue, { ...status, flaky, message: flaky ? status.message : null });
  } else {
    const latest = queue.lease(status.lease ?? 0);
    const wasKilledSince = latest?.report?.lost && latest.number > (last?.number ?? 0);
    const avoid = wasKilledSince || status.failedIn.length === 0 ? status.avoid : (last?.machine ?? null);
    const isReopened = status.state === 'failed' && !isLostForGood(status);
    if (isReopened || (isUnfinished(status) && avoid !== status.avoid))
      replaceStatus(queue, releasedStatus(queue, { ...status, avoid }));
  }
}

/** The status of a job whose failure in `lease` has become final some time after the lease ended. */
function failedStatus(queue: QueueState, status: JobStatus, lease: Lease): JobStatus {
  const start = lease.startedAt - queue.round.firstLeaseAt!;
  const span = { start, finish: start + lease.report!.seconds };
  return {
    ...status,
    ...span,
    state: 'failed',
    lease: lease.number,
    machine: lease.machine,
    flaky: false,
  };
}

/** Call this when a machine can no longer be counted on. A job that was waiting for its opinion may have to fail. */
export function reviewRetries(queue: QueueState): void {
  const jobs = [...queue.retriesByMachine.values()].flatMap((retries) => [...retries]);
  for (const job of jobs) reviewJob(queue, job);
}

/**
 * Notes whether a `crossCheck` worker's lease showed its machine working. If that clears the worker or makes it a
 * suspect, the blame for its earlier failures changes, and their leases are returned.
 */
export function recordMachineHealth(queue: QueueState, lease: Lease, works: boolean): Lease[] {
  const before = queue.workerOf(lease);
  if (!before.crossCheck || lease.number < before.lastGoodLease) return [];
  const worker: Worker = works
    ? { ...before, lastGoodLease: lease.number, failedInARow: 0, isBroken: false }
    : { ...before, failedInARow: before.failedInARow + 1 };
  queue.putWorker(worker);
  return isSuspect(queue, before) === isSuspect(queue, worker) ? [] : failingStreakOf(queue, before);
}

/** Marks the lease's worker as broken if it is a suspect, and all that it failed in the lease has passed elsewhere. */
export function checkForBrokenMachine(queue: QueueState, lease: Lease): void {
  if (blameFor(queue, lease) !== 'unclear') return;
  const { jobs, report, machine } = lease;
  const isUnproved = (job: number, index: number): boolean => {
    const status = queue.jobStatuses[job]!;
    return report!.passed[index] === false && (status.state !== 'passed' || status.machine === machine);
  };
  // The jobs are retried in order, so a search from the end soon finds one that has yet to pass.
  if (jobs.findLastIndex(isUnproved) >= 0) return;

  const worker = { ...queue.workerOf(lease), isBroken: true };
  queue.putWorker(worker);
  for (const failed of failingStreakOf(queue, worker)) for (const job of failed.jobs) reviewJob(queue, job);
  reviewRetries(queue);
}
