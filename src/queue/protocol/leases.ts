// How leases are granted and ended.
//
// A lease is a worker's claim on one or more jobs of a queue. A worker holds at most one. It asks for work, runs the
// jobs while it sends heartbeats, and reports their results (results.ts) as it asks again. The scheduling rule in
// ../rule/ only proposes jobs. This file decides which of them may be leased, so no mistake in the rule can break the
// protocol.
//
// A lease is lost if its worker expires or is replaced (workers.ts). Each of its unfinished jobs then counts one loss
// and waits again. One of those jobs may be what killed the worker, so they go out in ever smaller leases. For example,
// the jobs of a lost lease of 40 go out in leases of at most 10, and after a second loss one at a time. A third loss
// fails the job.
//
// If the queue allows backups, an idle machine may lease jobs that another machine is still running. A job has at most
// one backup at a time, and the first result counts. If either lease ends without a result, the job stays with the
// other.
import type { QueueState } from '../queue-state.js';
import type { JobStatus, Lease, Verdict, Worker } from '../records.js';
import { choose } from '../rule/choose.js';
import { finishIfDone, MAX_LOSSES } from './rounds.js';

/** What the queue has for a worker that asks for work. */
export type Offer =
  { state: 'work'; lease: Lease } | { state: 'wait' } | { state: 'finished'; verdict: Verdict };

/** An `Offer` as the route `next` sends it to the worker, with the jobs given by name. */
export type NextReply =
  | { state: 'work'; lease: number; jobs: { name: string }[] }
  | { state: 'wait' }
  | ({ state: 'finished' } & Verdict);

/**
 * The results of a lease must fit in the body of one request, however the worker escapes the names. Raising this allows
 * longer leases, whose results the server might refuse as too large.
 */
const MAX_RESULT_BYTES = 900_000;

/** An upper estimate of the bytes of JSON in one result, apart from the job's name. */
const RESULT_OVERHEAD_BYTES = 100;

/**
 * After its first loss, a job goes out in a lease with at most this fraction of the lost lease's jobs, rounded up.
 * Raising it saves leases, but a job that kills its worker then takes more other jobs down with it again.
 */
const LEASE_FRACTION_AFTER_LOSS = 1 / 4;

/**
 * Returns the verdict if the worker's round has finished. Otherwise it returns the lease that the worker already holds,
 * which makes the request safe to repeat, or grants a new lease, or tells the worker to wait.
 */
export function offerWork(queue: QueueState, worker: Worker, now: number): Offer {
  const { verdict } = queue.roundOf(worker);
  if (verdict) return { state: 'finished', verdict };
  const lease = queue.leaseHeldBy(worker.machine) ?? grantLease(queue, worker, now);
  return lease ? { state: 'work', lease } : { state: 'wait' };
}

function grantLease(queue: QueueState, worker: Worker, now: number): Lease | null {
  // The jobs are sorted into the order of the list, because neighbouring tests tend to share their fixtures.
  const jobs = selectAllowedJobs(queue, worker, choose(queue, worker, now)).sort((a, b) => a - b);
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
function selectAllowedJobs(queue: QueueState, { maxJobs }: Worker, proposed: number[]): number[] {
  const jobs: number[] = [];
  let [leaseLimit, bytes] = [maxJobs, 0];
  for (const job of new Set(proposed)) {
    const status = queue.jobStatuses[job]!;
    if (status.state !== 'waiting' && !queue.mayBackUp(job)) continue;
    const jobLimit = maxLeaseSizeFor(queue, status);
    if (jobs.length >= jobLimit) continue;
    bytes += RESULT_OVERHEAD_BYTES + escapedLength(queue.jobs[job]!.name);
    if (bytes > MAX_RESULT_BYTES) break;
    leaseLimit = Math.min(leaseLimit, jobLimit);
    jobs.push(job);
    if (jobs.length === leaseLimit) break;
  }
  return jobs;
}

/** The largest lease that may include this job. A job on its last attempt runs alone, so no other job fails with it. */
function maxLeaseSizeFor(queue: QueueState, { losses, lease }: JobStatus): number {
  if (losses === 0) return Infinity;
  return losses === MAX_LOSSES - 1
    ? 1
    : Math.ceil(LEASE_FRACTION_AFTER_LOSS * queue.lease(lease!)!.jobs.length);
}

/** An upper bound on the name's length in JSON, where an unusual character may take the six bytes of `\uXXXX`. */
function escapedLength(name: string): number {
  return name.length + 5 * name.replace(/[\w .:-]+/g, '').length;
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

/**
 * Ends a held lease. Each of its unfinished jobs fails if it has reached `MAX_LOSSES`. Otherwise the job keeps running
 * if another machine holds it too, and goes back to waiting if none does.
 */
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
    const status = { ...before, losses: before.losses + Number(state === 'lost') };
    const [otherHolder] = queue.holdersOf(job);
    if (status.losses >= MAX_LOSSES) {
      const finish = now - queue.round.firstLeaseAt!;
      queue.putJobStatus({ ...runningStatus(queue, status, lease), state: 'failed', finish });
    } else if (otherHolder !== undefined) {
      queue.putJobStatus(runningStatus(queue, status, queue.leaseHeldBy(otherHolder)!));
    } else {
      queue.putJobStatus({ ...status, state: 'waiting', machine: null, start: null });
    }
  }
  finishIfDone(queue, now);
}
