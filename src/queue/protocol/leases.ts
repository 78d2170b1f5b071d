// How leases are granted and ended.
//
// A lease is a worker's claim on one or more jobs of a queue. A machine has one worker at a time, and that worker holds
// at most one lease. It asks for work, runs the jobs while it sends heartbeats, and reports their results (results.ts)
// as it asks again. Jobs that have to run again go out first (retries.ts), and then those that the scheduling rule in
// ../rule/ proposes. This file decides which of them may be leased, so no mistake in the rule can break the protocol.
//
// A lease is lost if its worker expires or is replaced (workers.ts), or reports that something killed the jobs. Each of
// its unfinished jobs then counts one loss and waits again. One of those jobs may be the cause, so they go out in ever
// smaller leases. For example, the jobs of a lost lease of 40 go out in leases of at most 10, and after a second loss
// one at a time. A third loss fails the job.
//
// If the queue allows backups, an idle machine may lease jobs that another machine is still running. A job has at most
// one backup at a time, and none after a loss. If either lease ends without a result, the job stays with the other.
import { quote, Refusal } from '../../refusal.js';
import type { QueueState } from '../queue-state.js';
import { type JobStatus, type Lease, type Verdict, type Worker } from '../records.js';
import { choose } from '../rule/choose.js';
import { isSuspect } from './blame.js';
import { isLostForGood, maxLeaseSize } from './losses.js';
import { chooseRetries } from './retries.js';

/** What the queue has for a worker that asks for work. A worker is dismissed if its machine is broken. */
export type Offer =
  | { state: 'work'; lease: Lease }
  | { state: 'wait' }
  | { state: 'finished'; verdict: Verdict }
  | { state: 'dismissed' };

/** An `Offer` as the route `next` sends it to the worker, with the jobs given by name. */
export type NextReply =
  { state: 'work'; lease: number; jobs: { name: string }[] } | { state: 'wait' } | FinishedReply;

export interface FinishedReply extends Verdict {
  state: 'finished';
  commandsDiffer?: true;
}

export const workerBroken = (machine: string): Refusal =>
  new Refusal(
    'worker_broken',
    `Machine ${quote(machine)} seems broken, since jobs that failed on it have passed on other machines. It gets no more work, and its last run of failures does not count.`,
  );

/**
 * The results of a lease must fit in the body of one request, however the worker escapes the names. Raising this allows
 * longer leases, whose results the server might refuse as too large.
 */
const MAX_RESULT_BYTES = 900_000;

/** An upper estimate of the bytes of JSON in one result, apart from the job's name. */
const RESULT_OVERHEAD_BYTES = 100;

/**
 * Returns the verdict if the worker's round, which may not be the latest, has finished. Otherwise it returns the lease that the worker already holds,
 * which makes the request safe to repeat, or grants a new lease, or tells the worker to wait.
 */
export function offerWork(queue: QueueState, worker: Worker, now: number): Offer {
  const held = queue.leaseHeldBy(worker.machine);
  // A broken worker may finish its lease, which can still clear it.
  if (worker.isBroken && held?.worker !== worker.number) return { state: 'dismissed' };
  const { verdict } = queue.roundOf(worker);
  if (verdict) {
    if (worker.resume && !worker.hasVerdict) queue.putWorker({ ...worker, hasVerdict: true });
    return { state: 'finished', verdict };
  }
  const lease = held ?? grantLease(queue, worker, now);
  return lease ? { state: 'work', lease } : { state: 'wait' };
}

function grantLease(queue: QueueState, worker: Worker, now: number): Lease | null {
  const retries = chooseRetries(queue, worker);
  const proposed = retries.length > 0 ? retries : choose(queue, worker, now);
  // The jobs are sorted into the order of the list, because neighbouring tests tend to share their fixtures.
  const jobs = selectAllowedJobs(queue, worker, proposed).sort((a, b) => a - b);
  if (jobs.length === 0) return null;
  const { round, machine } = worker;
  const lease: Lease = {
    number: queue.leaseCount + 1,
    round,
    worker: worker.number,
    machine,
    jobs,
    isBackup: jobs.some((job) => queue.jobStatuses[job]!.state === 'running'),
    state: 'held',
    startedAt: now,
    endedAt: null,
    report: null,
  };
  if (queue.round.firstLeaseAt === null) queue.putRound({ ...queue.round, firstLeaseAt: now });
  queue.putLease(lease);
  for (const job of jobs) {
    const status = queue.jobStatuses[job]!;
    if (status.state === 'waiting') queue.putJobStatus(runningStatus(queue, status, lease));
  }
  return lease;
}

/** Keeps the proposed jobs that may be leased, as far as the limits on a lease's jobs and bytes allow. */
function selectAllowedJobs(queue: QueueState, worker: Worker, proposed: number[]): number[] {
  const jobs: number[] = [];
  const takesBackups = !isSuspect(queue, worker);
  let [maxSize, bytes] = [worker.maxJobs, 0];
  for (const job of new Set(proposed)) {
    const status = queue.jobStatuses[job]!;
    if (status.state !== 'waiting' && !(takesBackups && queue.mayBackUp(job))) continue;
    const maxSizeForJob = maxLeaseSize(status.losses, queue.lease(status.lease ?? 0)?.jobs.length ?? 0);
    if (jobs.length >= maxSizeForJob) continue;
    bytes += RESULT_OVERHEAD_BYTES + escapedLength(queue.jobs[job]!.name);
    if (bytes > MAX_RESULT_BYTES) break;
    maxSize = Math.min(maxSize, maxSizeForJob);
    jobs.push(job);
    if (jobs.length === maxSize) break;
  }
  return jobs;
}

/** An upper bound on the name's length in JSON, where an unusual character may take the six bytes of `\uXXXX`. */
function escapedLength(name: string): number {
  const unusualCount = name.replace(/[\w .:-]+/g, '').length;
  return name.length + 5 * unusualCount;
}

function runningStatus(
  queue: QueueState,
  status: JobStatus,
  { number, machine, startedAt }: Lease,
): JobStatus {
  return {
    ...status,
    state: 'running',
    lease: number,
    machine,
    start: startedAt - queue.round.firstLeaseAt!,
  };
}

export function isUnfinished({ state }: JobStatus): boolean {
  return state === 'waiting' || state === 'running';
}

/** The status of an unfinished job that has been given up by one machine: running if another holds it, else waiting. */
export function releasedStatus(queue: QueueState, status: JobStatus): JobStatus {
  const [holder] = queue.holdersOf(status.job);
  if (holder === undefined) return { ...status, state: 'waiting', machine: null, start: null, finish: null };
  return { ...runningStatus(queue, status, queue.leaseHeldBy(holder)!), finish: null };
}

/** Ends a held lease, and releases its unfinished jobs. One that has now been lost too often fails instead. */
export function endLease(
  queue: QueueState,
  lease: Lease,
  state: Exclude<Lease['state'], 'held'>,
  now: number,
): void {
  queue.putLease({ ...lease, state, endedAt: now });
  for (const job of lease.jobs) {
    const before = queue.jobStatuses[job]!;
    if (!isUnfinished(before)) continue;
    const losses = before.losses + Number(state === 'lost');
    // A worker that reports a loss is still there, and would otherwise be the first to ask for the same jobs.
    const status = { ...before, losses, avoid: lease.report?.lost ? lease.machine : before.avoid };
    if (isLostForGood(status)) {
      const finish = now - queue.round.firstLeaseAt!;
      queue.putJobStatus({ ...runningStatus(queue, status, lease), state: 'failed', finish });
    } else {
      queue.putJobStatus(releasedStatus(queue, status));
    }
  }
}

/** Sets the worker's state, and ends the lease that it holds, if any. */
export function deactivateWorker(
  queue: QueueState,
  worker: Worker,
  state: Exclude<Worker['state'], 'present'>,
  now: number,
): void {
  queue.putWorker({ ...worker, state, aliveUntil: Math.min(worker.aliveUntil, now) });
  const lease = queue.leaseHeldBy(worker.machine);
  if (lease?.worker === worker.number) endLease(queue, lease, state === 'left' ? 'returned' : 'lost', now);
}

/** Ends as `overtaken` each held lease that `isNeedless` picks. Its worker is told to stop at its next heartbeat. */
export function stopLeases(queue: QueueState, isNeedless: (lease: Lease) => boolean, now: number): void {
  for (const machine of queue.machines.keys()) {
    const lease = queue.leaseHeldBy(machine);
    if (lease && isNeedless(lease)) endLease(queue, lease, 'overtaken', now);
  }
}
