// Estimates how much memory a queue takes, and stops a queue from growing beyond a limit. The list of jobs is bounded,
// but reruns, and workers that keep giving jobs back unfinished, could add leases and workers without end.
import type { QueueState } from '../../../queue/queue-state.js';
import type { ListedJob, OwnChanges } from '../../../queue/records.js';
import { queueFull } from '../refusals.js';

/** The approximate bytes for each kind of record. A job also takes two bytes for each character of its name and its message. */
const BYTES = { queue: 20_000, job: 300, worker: 600, lease: 450, leasedJob: 30, statusAsJson: 400 };

/**
 * The estimated bytes at which a queue refuses joins and requests for work. This is about half a million leases, or
 * five runs of a list of the maximum length, with a lease for each job. Raising it allows more, but the queue must still fit in
 * the cache of queue-cache.ts.
 */
const MAX_BYTES = 2 ** 28;

/** For each queue, the bytes of its list and of its first `leases` leases, so that a call only adds the newer ones. */
const counted = new WeakMap<QueueState, { leases: number; bytes: number }>();

export function bytesOfJobs(jobs: readonly ListedJob[]): number {
  return jobs.reduce((sum, { name }) => sum + BYTES.job + 2 * name.length, 0);
}

/** The bytes that it takes to send these changes to Postgres as JSON, which spells out the name of every field. */
export function bytesToStore({ jobStatuses, pastStatuses }: OwnChanges): number {
  return [...jobStatuses, ...pastStatuses].reduce(
    (sum, { message }) => sum + BYTES.statusAsJson + 2 * (message?.length ?? 0),
    0,
  );
}

export function estimateBytes(queue: QueueState): number {
  const count = counted.get(queue) ?? {
    leases: 0,
    bytes: BYTES.queue + bytesOfJobs(queue.jobs),
  };
  counted.set(queue, count);
  // Leases are numbered from 1. None is ever removed, and the jobs of a lease never change.
  for (let number = count.leases + 1; number <= queue.leaseCount; number++)
    count.bytes += BYTES.lease + BYTES.leasedJob * queue.lease(number)!.jobs.length;
  count.leases = queue.leaseCount;
  return count.bytes + BYTES.worker * queue.workerCount + 2 * queue.messageLength;
}

export function requireWithinMemoryLimit(queue: QueueState): void {
  if (estimateBytes(queue) > MAX_BYTES) throw queueFull(queue.leaseCount, queue.workerCount);
}
