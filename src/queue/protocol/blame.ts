// Decides whether a failure is the fault of the job, or of the machine that ran it.
//
// A machine that lacks a library, or whose disk is full, fails every job. So does every machine if the commit is broken.
// The two cases differ only in what happens elsewhere. For a worker that joined with `crossCheck`:
//
// 1. The worker is a suspect while it has failed every lease since it joined, or its last few leases. The blame for
//    those failures is unclear, and their jobs get a second opinion from another machine (retries.ts).
// 2. If the worker then passes a job, its machine works. It is cleared, and the failures are charged to the jobs, even
//    to one that has passed elsewhere in the meantime. A flaky test is therefore not excused by running first.
// 3. If instead all the jobs of one of those leases pass elsewhere, the worker is broken. It gets no more work, and
//    none of those failures count.
//
// Every other worker's failures are charged to the jobs. This file only reads the queue, and failures.ts acts on it.
import type { QueueState } from '../queue-state.js';
import type { JobStatus, Lease, Worker } from '../records.js';

/**
 * A worker that has passed jobs becomes a suspect after this many failed leases in a row. Raising it lets a machine that
 * breaks late in a round fail more sound jobs. Lowering it makes a streak of flaky jobs look like a broken machine.
 */
const SUSPICIOUS_STREAK = 3;

export function isSuspect(queue: QueueState, { lastGoodLease, failedInARow }: Worker): boolean {
  if (lastGoodLease > 0) return failedInARow >= SUSPICIOUS_STREAK;
  // A queue with retries expects jobs to fail and then pass, so one such lease says nothing about the machine.
  return failedInARow >= (queue.settings.retries > 0 ? 2 : 1);
}

/** Who is to blame for the failures that a lease reported. The answer can change as its worker reports more. */
export function blameFor(queue: QueueState, lease: Lease): 'job' | 'machine' | 'unclear' {
  const worker = queue.workerOf(lease);
  if (lease.number <= worker.lastGoodLease || !isSuspect(queue, worker)) return 'job';
  return worker.isBroken ? 'machine' : 'unclear';
}

/** The leases of this round in which the job failed, in order, apart from those of broken machines. */
export function failuresOf(queue: QueueState, { failedIn, round }: JobStatus): Lease[] {
  // A replica of release 1.2 starts a round without clearing `failedIn`, so it may hold leases of earlier rounds.
  return failedIn
    .map((number) => queue.lease(number)!)
    .filter((lease) => lease.round === round && blameFor(queue, lease) !== 'machine');
}

/** The leases that the worker has failed since its machine was last seen to work. */
export function failingStreakOf(queue: QueueState, { number, machine, lastGoodLease }: Worker): Lease[] {
  const reported = queue.leasesReportedBy(machine);
  const start = reported.findLastIndex((lease) => lease.number <= lastGoodLease) + 1;
  return reported
    .slice(start)
    .filter(({ worker, report }) => worker === number && report!.passed.includes(false));
}
