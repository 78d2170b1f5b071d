// Decides which machine takes a job that has to run again, because it failed or because something killed it.
//
// Such a job should avoid the machine that it last ran on, since that machine may be the cause. It waits apart from the
// jobs that the scheduling rule hands out, and goes out before them, so that a broken machine is found early. The jobs
// that failed together are retried together, because a failure may need all of them to show.
//
// - An ordinary retry goes to another machine if one is present, and otherwise to the same machine.
// - A second opinion is one run more than `retries` allows, for a job that has failed only on a suspect (blame.ts). It
//   must go to another machine, and waits for one that has not joined yet. If there is none, the job fails.
import type { QueueState } from '../queue-state.js';
import type { JobStatus, Worker } from '../records.js';
import { failuresOf, isSuspect } from './blame.js';

/** The jobs to retry that the worker should take now, all from one earlier lease. It may be none. */
export function chooseRetries(queue: QueueState, worker: Worker): number[] {
  // Only the first job of each set is considered, so that a request takes no longer when many jobs have failed.
  for (const [avoided, [first]] of queue.retriesByMachine) {
    const status = queue.jobStatuses[first!]!;
    if (!mayTake(queue, worker, status)) continue;
    return queue.lease(status.lease!)!.jobs.filter((job) => {
      const other = queue.jobStatuses[job]!;
      return other.state === 'waiting' && other.avoid === avoided && mayTake(queue, worker, other);
    });
  }
  return [];
}

function mayTake(queue: QueueState, worker: Worker, status: JobStatus): boolean {
  const failures = failuresOf(queue, status);
  const isSecondOpinion = failures.length > queue.settings.retries;
  const others = otherMachines(queue, status, status.avoid!);

  if (worker.machine === status.avoid) {
    if (isSecondOpinion) return false;
    // A machine on which jobs have only ever been killed must not use up their losses before the others have joined.
    const waitsForAbsent = failures.length === 0 && worker.crossCheck && worker.lastGoodLease === 0;
    return others.every((machine) => !waitsForAbsent && queue.machineState(machine) === 'expected');
  }
  if (isSecondOpinion && mayYetBeCleared(queue, queue.workerOf(failures.at(-1)!))) return false;
  // Two broken machines would confirm each other's failures, so a suspect leaves the job to any machine that is none.
  const isSuspectMachine = (machine: number): boolean => {
    const other = queue.workerOn(machine);
    return other !== undefined && isSuspect(queue, other);
  };
  return !isSuspect(queue, worker) || others.every(isSuspectMachine);
}

/** Whether the suspect has failed only its first lease and has another to come, which usually clears it. */
function mayYetBeCleared(queue: QueueState, { state, failedInARow, machine }: Worker): boolean {
  const hasMoreWork = queue.leaseHeldBy(machine) !== undefined || queue.waiting.count > 0;
  return state === 'present' && failedInARow === 1 && hasMoreWork;
}

/**
 * The machines other than `avoided` that could run the job. Those that have yet to join do not count for a job that is
 * being rerun after a failure, since a rerun often brings back only one machine.
 */
export function otherMachines(queue: QueueState, { failedBefore }: JobStatus, avoided: number): number[] {
  return [...queue.machines.keys()].filter((machine) => {
    const state = queue.machineState(machine);
    const isAvailable = state === 'idle' || state === 'working' || (state === 'expected' && !failedBefore);
    return machine !== avoided && isAvailable;
  });
}
