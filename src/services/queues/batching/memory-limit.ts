// Roughly how much memory a board takes. Reruns, and workers that only give jobs back, add to it without end.
import type { Board } from '../../../queue/queue-state.js';
import { queueFull } from '../refusals.js';

const BYTES = { queue: 20_000, job: 200, worker: 500, lease: 450, leasedJob: 30 };

/** Half a million leases, or some five rounds of the longest list with a lease for each job. */
const MAX_BYTES = 2 ** 28;

/** The list and the leases that have been counted so far. */
const counted = new WeakMap<Board, { leases: number; bytes: number }>();

export function bytesOf(board: Board): number {
  const count = counted.get(board) ?? {
    leases: 0,
    bytes: board.jobs.reduce((sum, { name }) => sum + BYTES.job + 2 * name.length, BYTES.queue),
  };
  counted.set(board, count);
  while (count.leases < board.leaseCount)
    count.bytes += BYTES.lease + BYTES.leasedJob * board.lease(++count.leases)!.jobs.length;
  return count.bytes + BYTES.worker * board.workerCount;
}

export function requireRoom(board: Board): void {
  if (bytesOf(board) > MAX_BYTES) throw queueFull(board.leaseCount, board.workerCount);
}
