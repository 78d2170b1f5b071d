// Who is there: joining, leaving, calling, and falling silent.
import { LIMITS } from '../../limits.js';
import { quote, Refusal } from '../../refusal.js';
import type { Board } from '../queue-state.js';
import type { Worker } from '../records.js';
import { endLease } from './leases.js';
import { startNextRound } from './rounds.js';

export interface Joining extends Pick<Worker, 'id' | 'maxJobs' | 'key' | 'fingerprint'> {
  machine: string;
  /** For a machine that was not expected. */
  speed?: number;
}

export function join(board: Board, { machine: name, speed, ...joining }: Joining, now: number): Worker {
  const machine = machineNamed(board, name, speed);
  const earlier = board.workerOn(machine);
  if (earlier && board.round.verdict && board.terms.reruns) startNextRound(board, now);
  else if (earlier && earlier.state !== 'left') dismiss(board, earlier, 'replaced', now);

  const [number, round] = [board.workerCount + 1, board.round.number];
  const worker: Worker = {
    ...joining,
    number,
    round,
    machine,
    state: 'present',
    joinedAt: now,
    heardUntil: now,
  };
  board.putWorker(worker);
  return worker;
}

/** A new name adds a machine, which is as fast as the middle one unless it says otherwise. */
function machineNamed(board: Board, name: string, speed: number | undefined): number {
  const { machines } = board;
  const known = machines.findIndex((machine) => machine.name === name);
  if (known >= 0) return known;
  if (machines.length === LIMITS.machines) {
    const detail = `A queue has at most ${LIMITS.machines} machines, so ${quote(name)} cannot be added. Join as one that it has.`;
    throw new Refusal('invalid_field', detail);
  }
  const speeds = machines.map((machine) => machine.speed).sort((a, b) => a - b);
  board.putMachines([...machines, { name, speed: speed ?? speeds[speeds.length >> 1]! }]);
  return machines.length;
}

const workerNotFound = (id: string): Refusal =>
  new Refusal('worker_not_found', `The queue has no worker ${quote(id)}, or it has left. Join to get one.`);

export const workerReplaced = (machine: string): Refusal =>
  new Refusal(
    'worker_replaced',
    `Another worker has joined as machine ${quote(machine)}, and replaced this one. Stop it.`,
  );

/** The worker behind a request, unless it may no longer make one. */
export function callerOf(board: Board, id: string): Worker {
  const worker = board.worker(id);
  if (!worker || worker.state === 'left') throw workerNotFound(id);
  if (worker.state === 'replaced') throw workerReplaced(board.machines[worker.machine]!.name);
  return worker;
}

export function leave(board: Board, id: string, now: number): void {
  if (board.worker(id)?.state !== 'left') dismiss(board, callerOf(board, id), 'left', now);
}

/** A worker is not silent before `until`, which is now or the end of a request's wait. */
export function hear(board: Board, worker: Worker, until: number): void {
  if (board.roundOf(worker).verdict || (worker.state === 'present' && worker.heardUntil >= until)) return;
  board.putWorker({ ...worker, state: 'present', heardUntil: Math.max(worker.heardUntil, until) });
}

/** A wait that was to last `until` has ended sooner. */
export function stopHearing(board: Board, id: string, until: number, now: number): void {
  const worker = board.worker(id);
  if (worker?.heardUntil === until && now < until) board.putWorker({ ...worker, heardUntil: now });
}

/** The start of the longest silence that can still end in a machine being gone. */
export function silentSince(board: Board): number | null {
  const { round, machines } = board;
  if (round.verdict) return null;
  const starts = machines.flatMap((_, machine) => {
    const worker = board.workerOn(machine);
    if (!worker) return round.expectsAbsent ? round.startedAt : [];
    return worker.state === 'present' ? worker.heardUntil : [];
  });
  return starts.length === 0 ? null : Math.min(...starts);
}

/** Gives up on every machine that has not been heard after `cutoff`. */
export function lapse(board: Board, cutoff: number, now: number): void {
  if ((silentSince(board) ?? Infinity) > cutoff) return;
  const { round, machines } = board;
  if (round.expectsAbsent && round.startedAt <= cutoff) board.putRound({ ...round, expectsAbsent: false });
  for (const machine of machines.keys()) {
    const worker = board.workerOn(machine);
    if (worker?.state === 'present' && worker.heardUntil <= cutoff) dismiss(board, worker, 'gone', now);
  }
}

function dismiss(
  board: Board,
  worker: Worker,
  state: Exclude<Worker['state'], 'present'>,
  now: number,
): void {
  board.putWorker({ ...worker, state });
  const lease = board.heldBy(worker.machine);
  if (lease?.worker === worker.number) endLease(board, lease, state === 'left' ? 'returned' : 'lost', now);
}
