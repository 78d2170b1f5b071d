// How a lease begins and ends. The rule only proposes jobs: what may be leased is decided here.
import type { Board } from '../queue-state.js';
import type { Lease, Standing, Verdict, Worker } from '../records.js';
import { choose } from '../rule/choose.js';
import { finishIfDone, LIVES } from './rounds.js';

export type Offer =
  { state: 'work'; lease: Lease } | { state: 'wait' } | { state: 'finished'; verdict: Verdict };

/** The results of a lease must fit the body of one request, however their names are escaped. */
const MAX_RESULT_BYTES = 900_000;
const BYTES_BESIDES_NAME = 100;

/** After a first loss, a job goes out in a lease that is at most this part of the lost one. */
const PART_AFTER_A_LOSS = 1 / 4;

/** The lease that the worker holds, or else a new one, or else why there is none. */
export function offer(board: Board, worker: Worker, now: number): Offer {
  const { verdict } = board.roundOf(worker);
  if (verdict) return { state: 'finished', verdict };
  const lease = board.heldBy(worker.machine) ?? grant(board, worker, now);
  return lease ? { state: 'work', lease } : { state: 'wait' };
}

function grant(board: Board, worker: Worker, now: number): Lease | null {
  // In the order of the list, where neighbours tend to share their fixtures.
  const jobs = admitted(board, worker, choose(board, worker, now)).sort((a, b) => a - b);
  if (jobs.length === 0) return null;
  const { round, machine } = worker;
  const lease: Lease = {
    number: board.leaseCount + 1,
    round,
    worker: worker.number,
    machine,
    jobs,
    isBackup: jobs.some((job) => board.standings[job]!.state === 'running'),
    state: 'held',
    startedAt: now,
    endedAt: null,
    report: null,
  };
  if (board.round.firstLeaseAt === null) board.putRound({ ...board.round, firstLeaseAt: now });
  board.putLease(lease);
  for (const job of jobs) {
    const standing = board.standings[job]!;
    if (standing.state === 'waiting') board.putStanding(runningIn(board, standing, lease));
  }
  return lease;
}

function admitted(board: Board, { maxJobs }: Worker, proposed: number[]): number[] {
  const jobs: number[] = [];
  let [room, bytes] = [maxJobs, 0];
  for (const job of new Set(proposed)) {
    const standing = board.standings[job]!;
    if (standing.state !== 'waiting' && !board.mayBackUp(job)) continue;
    const company = largestLeaseFor(board, standing);
    if (jobs.length >= company) continue;
    bytes += BYTES_BESIDES_NAME + escapedLength(board.jobs[job]!.name);
    if (bytes > MAX_RESULT_BYTES) break;
    room = Math.min(room, company);
    if (jobs.push(job) === room) break;
  }
  return jobs;
}

/** On its last life a job runs alone, so that it fails alone. */
function largestLeaseFor(board: Board, { losses, lease }: Standing): number {
  if (losses === 0) return Infinity;
  return losses === LIVES - 1 ? 1 : Math.ceil(PART_AFTER_A_LOSS * board.lease(lease!)!.jobs.length);
}

function escapedLength(name: string): number {
  return name.length + 5 * name.replace(/[\w .:-]+/g, '').length;
}

function runningIn(board: Board, standing: Standing, { number, machine, startedAt }: Lease): Standing {
  return {
    ...standing,
    state: 'running',
    lease: number,
    machine,
    start: startedAt - board.round.firstLeaseAt!,
  };
}

export function isOpen({ state }: Standing): boolean {
  return state === 'waiting' || state === 'running';
}

/** Ends a lease that is held. Its jobs that have no result go back, unless another worker has them. */
export function endLease(
  board: Board,
  lease: Lease,
  state: Exclude<Lease['state'], 'held'>,
  now: number,
): void {
  board.putLease({ ...lease, state, endedAt: now });
  for (const job of lease.jobs) {
    const before = board.standings[job]!;
    if (!isOpen(before)) continue;
    const standing = { ...before, losses: before.losses + Number(state === 'lost') };
    const [otherHolder] = board.holdersOf(job);
    if (standing.losses >= LIVES) {
      const finish = now - board.round.firstLeaseAt!;
      board.putStanding({ ...runningIn(board, standing, lease), state: 'failed', finish });
    } else if (otherHolder !== undefined) {
      board.putStanding(runningIn(board, standing, board.heldBy(otherHolder)!));
    } else {
      board.putStanding({ ...standing, state: 'waiting', machine: null, start: null });
    }
  }
  finishIfDone(board, now);
}
