// How a lease begins and ends. The rule only proposes jobs: what may be leased is decided here.
import type { QueueState } from '../queue-state.js';
import type { Lease, JobStatus, Verdict, Worker } from '../records.js';
import { choose } from '../rule/choose.js';
import { finishIfDone, MAX_LOSSES } from './rounds.js';

export type Offer =
  { state: 'work'; lease: Lease } | { state: 'wait' } | { state: 'finished'; verdict: Verdict };

/** The results of a lease must fit the body of one request, however their names are escaped. */
const MAX_RESULT_BYTES = 900_000;
const RESULT_OVERHEAD_BYTES = 100;

/** After a first loss, a job goes out in a lease that is at most this part of the lost one. */
const LEASE_FRACTION_AFTER_LOSS = 1 / 4;

/** The lease that the worker holds, or else a new one, or else why there is none. */
export function offerWork(queue: QueueState, worker: Worker, now: number): Offer {
  const { verdict } = queue.roundOf(worker);
  if (verdict) return { state: 'finished', verdict };
  const lease = queue.leaseHeldBy(worker.machine) ?? grantLease(queue, worker, now);
  return lease ? { state: 'work', lease } : { state: 'wait' };
}

function grantLease(queue: QueueState, worker: Worker, now: number): Lease | null {
  // In the order of the list, where neighbours tend to share their fixtures.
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
    if (jobs.push(job) === leaseLimit) break;
  }
  return jobs;
}

/** On its last life a job runs alone, so that it fails alone. */
function maxLeaseSizeFor(queue: QueueState, { losses, lease }: JobStatus): number {
  if (losses === 0) return Infinity;
  return losses === MAX_LOSSES - 1
    ? 1
    : Math.ceil(LEASE_FRACTION_AFTER_LOSS * queue.lease(lease!)!.jobs.length);
}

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

/** Ends a lease that is held. Its jobs that have no result go back, unless another worker has them. */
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
