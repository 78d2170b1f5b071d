// How a worker's results for a lease are recorded. leases.ts explains leases, losses and backups.
//
// A job can run more than once, because it was backed up or because its lease was lost while its worker kept running.
// The first result to arrive is final for the round, even if it comes from a lease that has already ended. Later
// results for the job are ignored, so a worker can safely repeat a request.
//
// A report ends the lease, and the jobs that it leaves out go back to waiting. If it leaves another machine's lease
// with no unfinished job, that lease ends as `overtaken`, and its worker is told to stop at its next heartbeat.
import { quote, Refusal } from '../../refusal.js';
import type { QueueState } from '../queue-state.js';
import type { Lease, LeaseReport, Worker } from '../records.js';
import { sharesOf } from '../timing/shares.js';
import { endLease, isUnfinished } from './leases.js';
import { finishIfDone } from './rounds.js';

/** The body with which a worker reports a lease. A result's own `seconds` is the time that its job took. */
export interface Results {
  lease: number;
  results: { name: string; passed: boolean; seconds?: number | null }[];
  /** How long the lease took by the worker's clock, which leaves out any time spent on retries. */
  seconds?: number;
}

/** Returns the lease with this number, and refuses the request unless the lease was granted to this worker. */
export function requireLease(queue: QueueState, worker: Worker, number: number): Lease {
  const lease = queue.lease(number);
  if (lease?.worker === worker.number) return lease;
  throw new Refusal(
    'invalid_field',
    `This worker was never given lease ${number}. Use the number that next returned.`,
  );
}

/** Validates the results before it changes anything, so a refusal leaves the queue as it was. */
export function recordResults(queue: QueueState, worker: Worker, results: Results, now: number): void {
  const given = requireLease(queue, worker, results.lease);
  const report = buildReport(queue, given, results, now);
  if (queue.roundOf(worker).verdict) return;

  // The lease keeps its first report, but a later one can still supply results that the first left out.
  const lease = given.report ? given : { ...given, report };
  const finishedJobs = recordFirstResults(queue, lease, report);
  if (lease.state === 'held') endLease(queue, lease, 'reported', now);
  else if (lease !== given) queue.putLease(lease);

  for (const machine of new Set(finishedJobs.flatMap((job) => queue.holdersOf(job)))) {
    const other = queue.leaseHeldBy(machine)!;
    if (!other.jobs.some((job) => isUnfinished(queue.jobStatuses[job]!)))
      endLease(queue, other, 'overtaken', now);
  }
  finishIfDone(queue, now);
}

function buildReport(
  queue: QueueState,
  lease: Lease,
  { results, seconds = Infinity }: Results,
  now: number,
): LeaseReport {
  const indexByName = new Map(lease.jobs.map((job, index) => [queue.jobs[job]!.name, index]));
  const report: LeaseReport = {
    // The worker's clock may shorten the time that the server saw, but never lengthen it.
    seconds: Math.min(seconds, Math.max(0, now - lease.startedAt)),
    passed: lease.jobs.map(() => null),
    times: lease.jobs.map(() => null),
  };
  for (const { name, passed, seconds: time = null } of results) {
    const index = indexByName.get(name);
    if (index === undefined)
      throw new Refusal('invalid_field', `${quote(name)} is not in lease ${lease.number}.`);
    if (report.passed[index] !== null)
      throw new Refusal('invalid_field', `${quote(name)} has two results. Give one for each job.`);
    report.passed[index] = passed;
    report.times[index] = time;
  }
  return report;
}

/**
 * Marks the unfinished jobs that have a result in the report as passed or failed, and returns them. Their start and
 * finish are estimated by laying the jobs end to end, each with its share of the lease's duration.
 */
function recordFirstResults(queue: QueueState, lease: Lease, report: LeaseReport): number[] {
  const shares = sharesOf(queue.jobs, lease.jobs, report);
  const leaseStart = lease.startedAt - queue.round.firstLeaseAt!;
  const finishedJobs: number[] = [];
  let fractionDone = 0;
  lease.jobs.forEach((job, index) => {
    const start = leaseStart + fractionDone * report.seconds;
    fractionDone = Math.min(1, fractionDone + shares[index]!);
    const [status, passed] = [queue.jobStatuses[job]!, report.passed[index]!];
    if (passed === null || !isUnfinished(status)) return;
    const finish = leaseStart + fractionDone * report.seconds;
    const state = passed ? 'passed' : 'failed';
    queue.putJobStatus({ ...status, state, lease: lease.number, machine: lease.machine, start, finish });
    finishedJobs.push(job);
  });
  return finishedJobs;
}
