// Decides which machine takes a job that has to run again, because it failed or because something killed it.
//
// Such a job should avoid the machine that it last ran on, since that machine may be the cause. It waits apart from the
// jobs that the scheduling rule hands out, and goes out before them, so that a broken machine is found early. The jobs
// that failed together are retried together, because a failure may need all of them to show.
//
// - An ordinary retry goes to another machine if one is present, and otherwise to the same machine.
// - A second opinion is one run more than `retries` allows, for a job that has failed only on a suspect (blame.ts). It
//   must go to another machine, and waits for one that has not joined yet. If there is none, the job fails. While the
//   suspect has failed only one lease, it also waits for that worker's next result, which usually settles the matter.
import type { QueueState } from '../queue-state.js';
import type { JobStatus, Worker } from '../records.js';
import { failuresOf, isSuspect } from './blame.js';

/** The jobs to retry that the worker should take now, all from one earlier lease. It may be none. */
export function chooseRetries(queue: QueueState, worker: Worker): number[] {
  // Only one job of each set is considered, so that a request takes no longer when many jobs have failed. Replicas may
  // differ on which it is, and any will do.
  for (const [avoided, [first]] of queue.retriesByMachine) {
    const status = queue.jobStatuses[first!]!;
    if (!mayTake(queue, worker, status)) continue;
    const jobs: number[] = [];
    for (const job of queue.lease(status.lease ?? 0)?.jobs ?? [status.job]) {
      const other = queue.jobStatuses[job]!;
      if (other.state === 'waiting' && other.avoid === avoided && mayTake(queue, worker, other))
        jobs.push(job);
      if (jobs.length === worker.maxJobs) break;
    }
    return jobs;
  }
  return [];
}

function mayTake(queue: QueueState, worker: Worker, status: JobStatus): boolean {
  const failures = failuresOf(queue, status);
  const isSecondOpinion = failures.length > queue.settings.retries;
  const suspect = isSecondOpinion ? queue.workerOf(failures.at(-1)!) : null;
  if (suspect && (suspect.machine === worker.machine || mayYetBeCleared(queue, suspect))) return false;

  const hasAlternative = (isBetter: (machine: number) => boolean): boolean =>
    queue.machines.some(
      (_, machine) =>
        machine !== status.avoid &&
        machine !== suspect?.machine &&
        isAvailable(queue, machine, status) &&
        isBetter(machine),
    );
  if (worker.machine === status.avoid) {
    // A machine on which jobs have only ever been killed must not use up their losses before the others have joined.
    const waitsForAbsent = failures.length === 0 && worker.crossCheck && worker.lastGoodLease === 0;
    return !hasAlternative((machine) => waitsForAbsent || queue.machineState(machine) !== 'expected');
  }
  // Two broken machines would confirm each other's failures, so a suspect leaves the job to a machine that is not one.
  const isTrusted = (machine: number): boolean => {
    const other = queue.workerOn(machine);
    return other === undefined || !isSuspect(queue, other);
  };
  return !isSuspect(queue, worker) || !hasAlternative(isTrusted);
}

/** Whether the suspect has failed only its first lease and has another to come, which usually clears it. */
function mayYetBeCleared(queue: QueueState, { state, failedInARow, machine }: Worker): boolean {
  const hasMoreWork = queue.leaseHeldBy(machine) !== undefined || queue.waiting.count > 0;
  return state === 'present' && failedInARow === 1 && hasMoreWork;
}

/**
 * Whether the job can count on this machine. One that has yet to join does not count for a job that is being rerun after
 * a failure, since a rerun often brings back only one machine.
 */
export function isAvailable(queue: QueueState, machine: number, { failedBefore }: JobStatus): boolean {
  const worker = queue.workerOn(machine);
  return worker ? worker.state === 'present' && !worker.isBroken : queue.round.expectsAbsent && !failedBefore;
}
