// Builds the verdict of a finished round: whether it passed, and what every worker needs in order to say why not. The
// verdict is stored with the round, so a rerun does not change it. The route that lists a queue's jobs has everything
// that the limits here leave out.
import type { QueueState } from '../queue-state.js';
import type { Failure, Handover, JobStatus, Verdict, VerdictDetails } from '../records.js';
import { isLostForGood } from './losses.js';

/** How many leases with failed jobs a verdict lists. Raising this or the next limits lengthens every worker's reply. */
const MAX_FAILED_LEASES = 256;

/** How many job names a verdict lists in all, beyond the first few of each lease. */
const MAX_NAMES = 1000;

/** How many job names are listed for each lease, even after `MAX_NAMES` has been reached. */
const MIN_NAMES_PER_FAILURE = 3;

/** How many entries each list of the details has. */
const MAX_DETAILS = 100;

/** Reads every job's status, and not the running counts, so that a miscount can never make a build pass. */
export function verdictOf(queue: QueueState): Verdict {
  const failed = queue.jobStatuses.filter(({ state }) => state === 'failed');
  return {
    passed: queue.jobStatuses.every(({ state }) => state === 'passed'),
    failedCount: failed.length,
    failures: groupByLease(queue, failed),
    ...(queue.isExtended && { details: detailsOf(queue, failed) }),
  };
}

function groupByLease(queue: QueueState, failed: JobStatus[]): Failure[] {
  const failures = new Map<number, Failure>();
  let extraNames = 0;
  for (const { job, lease, machine, losses } of failed) {
    if (!failures.has(lease!) && failures.size === MAX_FAILED_LEASES) continue;
    const failure = failures.get(lease!) ?? {
      machine: queue.machines[machine!]!.name,
      lease: lease!,
      lost: isLostForGood({ losses }),
      jobCount: 0,
      jobs: [],
    };
    failures.set(lease!, failure);
    failure.jobCount++;
    const isListed = failure.jobCount <= MIN_NAMES_PER_FAILURE || extraNames++ < MAX_NAMES;
    if (isListed) failure.jobs.push(queue.jobs[job]!.name);
  }
  return [...failures.values()].sort((a, b) => a.lease - b.lease);
}

function detailsOf(queue: QueueState, failed: JobStatus[]): VerdictDetails {
  const messages: VerdictDetails['messages'] = [];
  for (const { job, lease, message } of failed) {
    if (messages.length === MAX_DETAILS) break;
    const isNew = !messages.some((other) => other.lease === lease && other.message === message);
    if (message !== null && isNew) messages.push({ job: queue.jobs[job]!.name, lease: lease!, message });
  }
  const flaky = queue.jobStatuses.filter((status) => status.flaky);
  return {
    messages,
    notRunCount: queue.counts.waiting,
    flakyCount: flaky.length,
    flakyJobs: flaky
      .slice(0, MAX_DETAILS)
      .map(({ job, message }) => ({ job: queue.jobs[job]!.name, message })),
    brokenMachines: queue.machines
      .filter((_, machine) => queue.workerOn(machine)?.isBroken)
      .map(({ name }) => name),
    handovers: handoversOf(queue),
  };
}

function handoversOf(queue: QueueState): Handover[] {
  const nameOf = (machine: number): string => queue.machines[machine]!.name;
  const { leases } = queue.roundRecord(queue.round.number);
  return leases
    .filter(({ state }) => state === 'lost' || state === 'returned')
    .flatMap(({ number, machine, state, jobs, report }): Handover[] => {
      // A late report of the lease may have given some of the results after all.
      const taken = jobs
        .map((job) => queue.jobStatuses[job]!)
        .filter((status) => status.lease !== number && status.machine !== null);
      if (taken.length === 0) return [];
      const takers = [...new Set(taken.map((status) => status.machine!))].sort((a, b) => a - b);
      const cause = state === 'returned' ? 'left' : report?.lost ? 'killed' : 'lost';
      return [
        {
          machine: nameOf(machine),
          lease: number,
          cause,
          jobCount: taken.length,
          takenBy: takers.map(nameOf),
        },
      ];
    })
    .slice(0, MAX_DETAILS);
}
