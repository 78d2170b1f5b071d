// What a worker says of a lease. A job's first result stands, however late it comes.
import { quote, Refusal } from '../../refusal.js';
import type { Board } from '../queue-state.js';
import type { Lease, Report, Worker } from '../records.js';
import { sharesOf } from '../timing/shares.js';
import { endLease, isOpen } from './leases.js';
import { finishIfDone } from './rounds.js';

export interface Results {
  lease: number;
  results: { name: string; passed: boolean; seconds?: number | null }[];
  /** How long the lease took by the worker's clock, which leaves out any time spent on retries. */
  seconds?: number;
}

export function leaseOf(board: Board, worker: Worker, number: number): Lease {
  const lease = board.lease(number);
  if (lease?.worker === worker.number) return lease;
  throw new Refusal(
    'invalid_field',
    `This worker was never given lease ${number}. Use the number that next returned.`,
  );
}

/** Changes nothing if it refuses. */
export function takeResults(board: Board, worker: Worker, results: Results, now: number): void {
  const given = leaseOf(board, worker, results.lease);
  const report = reportOf(board, given, results, now);
  if (board.roundOf(worker).verdict) return;

  const lease = given.report ? given : { ...given, report };
  const decided = decide(board, lease, report);
  if (lease.state === 'held') endLease(board, lease, 'reported', now);
  else if (lease !== given) board.putLease(lease);

  for (const machine of new Set(decided.flatMap((job) => board.holdersOf(job)))) {
    const other = board.heldBy(machine)!;
    if (!other.jobs.some((job) => isOpen(board.standings[job]!))) endLease(board, other, 'overtaken', now);
  }
  finishIfDone(board, now);
}

function reportOf(board: Board, lease: Lease, { results, seconds = Infinity }: Results, now: number): Report {
  const places = new Map(lease.jobs.map((job, place) => [board.jobs[job]!.name, place]));
  const report: Report = {
    seconds: Math.min(seconds, Math.max(0, now - lease.startedAt)),
    passed: lease.jobs.map(() => null),
    times: lease.jobs.map(() => null),
  };
  for (const { name, passed, seconds: time = null } of results) {
    const place = places.get(name);
    if (place === undefined)
      throw new Refusal('invalid_field', `${quote(name)} is not in lease ${lease.number}.`);
    if (report.passed[place] !== null)
      throw new Refusal('invalid_field', `${quote(name)} has two results. Give one for each job.`);
    report.passed[place] = passed;
    report.times[place] = time;
  }
  return report;
}

/** Returns the jobs for which this is the first result. */
function decide(board: Board, lease: Lease, report: Report): number[] {
  const shares = sharesOf(board.jobs, lease.jobs, report);
  const leaseStart = lease.startedAt - board.round.firstLeaseAt!;
  const decided: number[] = [];
  let done = 0;
  lease.jobs.forEach((job, place) => {
    const start = leaseStart + done * report.seconds;
    done = Math.min(1, done + shares[place]!);
    const [standing, passed] = [board.standings[job]!, report.passed[place]!];
    if (passed === null || !isOpen(standing)) return;
    const finish = leaseStart + done * report.seconds;
    const state = passed ? 'passed' : 'failed';
    board.putStanding({ ...standing, state, lease: lease.number, machine: lease.machine, start, finish });
    decided.push(job);
  });
  return decided;
}
