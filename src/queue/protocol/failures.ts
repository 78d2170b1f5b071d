// Works out a job's state from its failures in this round, and keeps that state right as the blame for them changes.
//
// A job fails once it has failed more often than `retries` allows. blame.ts can hold a failure in doubt, or put it down
// to the machine, and can change its mind when the same worker reports again. So a job's state may be revised within a
// round: a failed job waits again if its machine turns out to be broken, and a job that passed as a second opinion fails
// if the first machine turns out to work. Without a `crossCheck` worker, nothing is ever revised here.
import type { QueueState } from '../queue-state.js';
import type { JobStatus, Lease, Worker } from '../records.js';
import { blameFor, failedRunOf, failuresOf, isSuspect } from './blame.js';
import { isUnfinished, releasedStatus } from './leases.js';
import { isLostForGood } from './losses.js';
import { otherMachines } from './retries.js';

/** Whether the job's failures in this round are enough to fail it. */
export function hasFailed(queue: QueueState, status: JobStatus): boolean {
  const { retries } = queue.settings;
  const failures = failuresOf(queue, status);
  if (failures.filter((lease) => blameFor(queue, lease) === 'job').length > retries) return true;
  if (status.state === 'passed' || failures.length <= retries) return false;

  // The retries are used up, but some blame is unclear. The job fails if it has had its second opinion, or can get none.
  const { machine } = failures[0]!;
  if (failures.length > retries + 1 || failures.some((lease) => lease.machine !== machine)) return true;
  return otherMachines(queue, status, machine).length === 0;
}

/** Whether the job has failed at some time in this queue, on a machine that is not broken. */
export function hasEverFailed(queue: QueueState, status: JobStatus): boolean {
  const backup = status.failedBackup === null ? undefined : queue.lease(status.failedBackup);
  const hasFailedBackup = backup !== undefined && blameFor(queue, backup) !== 'machine';
  return status.failedBefore || hasFailedBackup || failuresOf(queue, status).length > 0;
}

/** Replaces a job's status. If the job already had its result for the round, that is marked as a revision. */
export function reviseJob(queue: QueueState, status: JobStatus): void {
  const before = queue.jobStatuses[status.job]!;
  queue.putJobStatus({ ...status, revisions: before.revisions + Number(!isUnfinished(before)) });
}

/** Brings the job's status into line with its failures, as they are blamed now. */
export function reviewJob(queue: QueueState, job: number): void {
  const status = queue.jobStatuses[job]!;
  if (status.failedIn.length === 0 && status.failedBackup === null) return;
  const last = failuresOf(queue, status).at(-1);

  if (hasFailed(queue, status)) {
    if (status.state !== 'failed') reviseJob(queue, failedStatus(queue, status, last!));
  } else if (status.state === 'passed') {
    const flaky = hasEverFailed(queue, status);
    if (flaky !== status.flaky)
      reviseJob(queue, { ...status, flaky, message: flaky ? status.message : null });
  } else {
    // The machine to avoid stays as it is if the job has only been killed, or has only failed as a backup.
    const avoid = status.failedIn.length === 0 ? status.avoid : (last?.machine ?? null);
    const isReopened = status.state === 'failed' && !isLostForGood(status);
    if (isReopened || (isUnfinished(status) && avoid !== status.avoid))
      reviseJob(queue, releasedStatus(queue, { ...status, avoid }));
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
    evidence: null,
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
 * suspect, the blame for its earlier failures changes, and their leases are returned for `reviewLeases`.
 */
export function recordMachineHealth(queue: QueueState, lease: Lease, works: boolean): Lease[] {
  const before = queue.workerOf(lease);
  if (!before.crossCheck || lease.number < before.lastGoodLease) return [];
  const worker: Worker = works
    ? { ...before, lastGoodLease: lease.number, failedInARow: 0, isBroken: false }
    : { ...before, failedInARow: before.failedInARow + 1 };
  queue.putWorker(worker);
  return isSuspect(queue, before) === isSuspect(queue, worker) ? [] : failedRunOf(queue, before);
}

/** Reviews the jobs of these leases, and marks a suspect as broken if all that it failed in one of them has passed. */
export function reviewLeases(queue: QueueState, leases: Iterable<Lease>): void {
  for (const lease of leases) {
    for (const job of lease.jobs) reviewJob(queue, job);
    if (blameFor(queue, lease) !== 'unclear' || !hasPassedElsewhere(queue, lease)) continue;

    const worker = { ...queue.workerOf(lease), isBroken: true };
    queue.putWorker(worker);
    for (const { jobs } of failedRunOf(queue, worker)) for (const job of jobs) reviewJob(queue, job);
    reviewRetries(queue);
  }
}

function hasPassedElsewhere(queue: QueueState, { jobs, report, machine }: Lease): boolean {
  const failed = jobs
    .filter((_, index) => report?.passed[index] === false)
    .map((job) => queue.jobStatuses[job]!);
  return (
    failed.length > 0 && failed.every((status) => status.state === 'passed' && status.machine !== machine)
  );
}
