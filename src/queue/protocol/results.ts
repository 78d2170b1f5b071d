// How a worker's results for a lease are recorded. leases.ts explains leases, losses and backups.
//
// A job can run more than once, because it was backed up or because its lease was lost while its worker kept running.
// A result counts if the job is still unfinished, even if it comes from a lease that has already ended. A pass finishes
// the job, and failures.ts decides whether a failure does. Each lease gives a job at most one result, so a worker can
// safely repeat a request. A `crossCheck` worker's failed backup is not counted if the original is still running.
//
// A report ends the lease, and the jobs that it leaves out go back to waiting. If it leaves another machine's lease
// with no unfinished job, that lease ends as `overtaken`.
import { NO_RECORD, quote, Refusal } from '../../refusal.js';
import type { QueueState } from '../queue-state.js';
import type { JobStatus, Lease, LeaseReport, ResultEvidence, Worker } from '../records.js';
import { sharesOf } from '../timing/samples.js';
import {
  checkForBrokenMachine,
  failedLeasesOf,
  hasEverFailed,
  isOutOfTries,
  recordMachineHealth,
  reviewJob,
} from './failures.js';
import { NO_REPORT } from './false-passes.js';
import { endLease, isUnfinished, stopLeases } from './leases.js';
import { finishIfDone } from './rounds.js';
import { recordHeartbeat } from './workers.js';

export interface JobResult {
  name: string;
  passed: boolean;
  /** The time that this job took. */
  seconds?: number | null;
  /** Why the job failed. */
  message?: string | null;
  evidence?: ResultEvidence;
}

/** The body with which a worker reports a lease. */
export interface Results {
  lease: number;
  results: JobResult[];
  /** How long the lease took by the worker's clock, which leaves out any time spent on repeating requests. */
  seconds?: number;
  /** Whether something killed the jobs that have no result, so that the lease counts as lost. */
  lost?: boolean;
}

/**
 * Once a queue's messages have `total` characters, each further one is cut to `afterwards`. Raising them keeps more of
 * the text of a build in which thousands of jobs fail, in the memory of every replica that serves it.
 */
const MESSAGE_LENGTHS = { total: 2 ** 24, afterwards: 200 };

/** Returns the lease with this number, and refuses the request unless the lease was granted to this worker. */
export function requireLease(queue: QueueState, worker: Worker, number: number): Lease {
  const lease = queue.lease(number);
  if (lease?.worker === worker.number) return lease;
  throw new Refusal(
    'invalid_field',
    `This worker was never given lease ${number}. Use the number that next returned.`,
    NO_RECORD,
  );
}

/** Refuses the request if the lease's report, which the worker knows to have been stored, is no longer there. */
export function requireReport(queue: QueueState, worker: Worker, number: number): void {
  if (requireLease(queue, worker, number).report) return;
  throw new Refusal('invalid_field', `Lease ${number} has no results on record.`, NO_RECORD);
}

/** Validates the results before it changes anything, so a refusal leaves the queue as it was. */
export function recordResults(queue: QueueState, worker: Worker, results: Results, now: number): void {
  const given = requireLease(queue, worker, results.lease);
  const report = buildReport(queue, given, results, now);
  if (queue.roundOf(worker).verdict) return;
  recordHeartbeat(queue, worker, now);

  // The lease keeps its first report, but a later one can still supply results that the first left out. That is not so
  // with `crossCheck`, where the first report has already been used to judge the machine.
  if (given.report && worker.crossCheck) return;
  const lease = given.report ? given : { ...given, report };
  const reblamed: Lease[] = [];
  if (lease !== given) {
    queue.putLease(lease);
    const works = results.results.some(({ passed, evidence }) => passed || evidence === 'report');
    if (results.results.length > 0) reblamed.push(...recordMachineHealth(queue, lease, works));
  }
  recordJobResults(queue, lease, report, results.results);
  if (lease.state === 'held') endLease(queue, lease, report.lost ? 'lost' : 'reported', now);

  for (const { jobs } of [lease, ...reblamed]) for (const job of jobs) reviewJob(queue, job);
  // A pass here may show that a machine on which the job failed earlier is broken.
  const earlier = new Set(lease.jobs.flatMap((job) => failedLeasesOf(queue.jobStatuses[job]!)));
  for (const failed of [...reblamed, ...Array.from(earlier, (number) => queue.lease(number)!)])
    checkForBrokenMachine(queue, failed);
  stopLeases(queue, ({ jobs }) => !jobs.some((job) => isUnfinished(queue.jobStatuses[job]!)), now);
  finishIfDone(queue, now);
}

function buildReport(
  queue: QueueState,
  lease: Lease,
  { results, seconds = Infinity, lost }: Results,
  now: number,
): LeaseReport {
  const indexByName = new Map(lease.jobs.map((job, index) => [queue.jobs[job]!.name, index]));
  const report: LeaseReport = {
    // The worker's clock may shorten the time that the server saw, but never lengthen it.
    seconds: Math.min(seconds, Math.max(0, now - lease.startedAt)),
    passed: lease.jobs.map(() => null),
    times: lease.jobs.map(() => null),
    ...(lost && lease.state === 'held' && { lost }),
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
 * Gives each unfinished job its result. The jobs' starts and finishes are estimated by laying them end to end, each with
 * its share of the lease's duration.
 */
function recordJobResults(queue: QueueState, lease: Lease, report: LeaseReport, results: JobResult[]): void {
  const resultsByName = new Map(results.map((result) => [result.name, result]));
  const isFirstReport = report === lease.report;
  const shares = sharesOf(queue.jobs, lease.jobs, report);
  const leaseStart = lease.startedAt - queue.round.firstLeaseAt!;
  let fractionDone = 0;
  lease.jobs.forEach((job, index) => {
    const start = leaseStart + fractionDone * report.seconds;
    fractionDone = Math.min(1, fractionDone + shares[index]!);
    const finish = leaseStart + fractionDone * report.seconds;
    const [before, result] = [queue.jobStatuses[job]!, resultsByName.get(queue.jobs[job]!.name)];
    // An earlier report of this lease may have given the result, and the job may have been reopened since.
    const isRepeat = !isFirstReport && lease.report!.passed[index] !== null;
    if (!result || !isUnfinished(before) || isRepeat || failedLeasesOf(before).includes(lease.number)) return;

    const status = { ...before, attempts: before.attempts + 1 };
    const ended = { lease: lease.number, machine: lease.machine, start, finish };
    // A job that has written a report before cannot pass without one.
    const lacksReport = result.passed && result.evidence === 'no_report' && before.evidence === 'report';
    if (result.passed && !lacksReport) {
      const flaky = hasEverFailed(queue, status);
      const [evidence, message] = [result.evidence ?? null, flaky ? status.message : null];
      queue.putJobStatus({ ...status, ...ended, state: 'passed', evidence, flaky, message });
    } else {
      const failed = withFailure(
        queue,
        status,
        lease,
        lacksReport ? { ...result, message: NO_REPORT } : result,
      );
      queue.putJobStatus(isOutOfTries(queue, failed) ? { ...failed, ...ended, state: 'failed' } : failed);
    }
  });
}

function withFailure(queue: QueueState, status: JobStatus, lease: Lease, result: JobResult): JobStatus {
  const evidence = result.evidence === 'report' ? result.evidence : status.evidence;
  const failed = { ...status, evidence, message: storableMessage(queue, result.message) };
  const isOriginalRunning =
    lease.isBackup &&
    queue.holdersOf(status.job).some((machine) => queue.leaseHeldBy(machine)!.number < lease.number);
  if (isOriginalRunning && queue.workerOf(lease).crossCheck) return { ...failed, failedBackup: lease.number };
  return { ...failed, failedIn: [...status.failedIn, lease.number] };
}

/** A test can print anything. Characters that Postgres cannot store are replaced, so that they cost no result. */
function storableMessage(queue: QueueState, message: string | null | undefined): string | null {
  if (!message) return null;
  const { total, afterwards } = MESSAGE_LENGTHS;
  const isCut = queue.messageLength >= total && message.length > afterwards;
  return (isCut ? `${message.slice(0, afterwards)}…` : message).replace(/[\0\p{Surrogate}]/gu, '\uFFFD');
}
