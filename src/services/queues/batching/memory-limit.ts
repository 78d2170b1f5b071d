// Roughly how much memory a board takes. Reruns, and workers that only give jobs back, add to it without end.
import type { QueueState } from '../../../queue/queue-state.js';
import { queueFull } from '../refusals.js';

const BYTES = { queue: 20_000, job: 200, worker: 500, lease: 450, leasedJob: 30 };

/** Half a million leases, or some five rounds of the longest list with a lease for each job. */
const MAX_BYTES = 2 ** 28;

/** The list and the leases that have been counted so far. */
const counted = new WeakMap<QueueState, { leases: number; bytes: number }>();

export function estimateBytes(queue: QueueState): number {
  const count = counted.get(queue) ?? {
    leases: 0,
    bytes: queue.jobs.reduce((sum, { name }) => sum + BYTES.job + 2 * name.length, BYTES.queue),
  };
  counted.set(queue, count);
  while (count.leases < queue.leaseCount)
    count.bytes += BYTES.lease + BYTES.leasedJob * queue.lease(++count.leases)!.jobs.length;
  return count.bytes + BYTES.worker * queue.workerCount;
}

export function requireWithinMemoryLimit(queue: QueueState): void {
  if (estimateBytes(queue) > MAX_BYTES) throw queueFull(queue.leaseCount, queue.workerCount);
}
