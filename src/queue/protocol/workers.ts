// Who is there: joining, leaving, calling, and falling silent.
import { LIMITS } from '../../limits.js';
import { quote, Refusal } from '../../refusal.js';
import type { QueueState } from '../queue-state.js';
import type { Worker } from '../records.js';
import { endLease } from './leases.js';
import { startNextRound } from './rounds.js';

export interface JoinRequest extends Pick<Worker, 'id' | 'maxJobs' | 'key' | 'fingerprint'> {
  machine: string;
  /** For a machine that was not expected. */
  speed?: number;
}

export function join(
  queue: QueueState,
  { machine: name, speed, ...request }: JoinRequest,
  now: number,
): Worker {
  const machine = findOrAddMachine(queue, name, speed);
  const earlier = queue.workerOn(machine);
  if (earlier && queue.round.verdict && queue.settings.reruns) startNextRound(queue, now);
  else if (earlier && earlier.state !== 'left') deactivateWorker(queue, earlier, 'replaced', now);

  const [number, round] = [queue.workerCount + 1, queue.round.number];
  const worker: Worker = {
    ...request,
    number,
    round,
    machine,
    state: 'present',
    joinedAt: now,
    aliveUntil: now,
  };
  queue.putWorker(worker);
  return worker;
}

/** A new name adds a machine, which is as fast as the middle one unless it says otherwise. */
function findOrAddMachine(queue: QueueState, name: string, speed: number | undefined): number {
  const { machines } = queue;
  const known = machines.findIndex((machine) => machine.name === name);
  if (known >= 0) return known;
  if (machines.length === LIMITS.machines) {
    const detail = `A queue has at most ${LIMITS.machines} machines, so ${quote(name)} cannot be added. Join as one that it has.`;
    throw new Refusal('invalid_field', detail);
  }
  const speeds = machines.map((machine) => machine.speed).sort((a, b) => a - b);
  queue.putMachines([...machines, { name, speed: speed ?? speeds[speeds.length >> 1]! }]);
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
export function requireWorker(queue: QueueState, id: string): Worker {
  const worker = queue.worker(id);
  if (!worker || worker.state === 'left') throw workerNotFound(id);
  if (worker.state === 'replaced') throw workerReplaced(queue.machines[worker.machine]!.name);
  return worker;
}

export function leave(queue: QueueState, id: string, now: number): void {
  if (queue.worker(id)?.state !== 'left') deactivateWorker(queue, requireWorker(queue, id), 'left', now);
}

/** A worker is not silent before `until`, which is now or the end of a request's wait. */
export function recordHeartbeat(queue: QueueState, worker: Worker, until: number): void {
  if (queue.roundOf(worker).verdict || (worker.state === 'present' && worker.aliveUntil >= until)) return;
  queue.putWorker({ ...worker, state: 'present', aliveUntil: Math.max(worker.aliveUntil, until) });
}

/** A wait that was to last `until` has ended sooner. */
export function endLongPoll(queue: QueueState, id: string, until: number, now: number): void {
  const worker = queue.worker(id);
  if (worker?.aliveUntil === until && now < until) queue.putWorker({ ...worker, aliveUntil: now });
}

/** The start of the longest silence that can still end in a machine being gone. */
export function silentSince(queue: QueueState): number | null {
  const { round, machines } = queue;
  if (round.verdict) return null;
  const starts = machines.flatMap((_, machine) => {
    const worker = queue.workerOn(machine);
    if (!worker) return round.expectsAbsent ? round.startedAt : [];
    return worker.state === 'present' ? worker.aliveUntil : [];
  });
  return starts.length === 0 ? null : Math.min(...starts);
}

/** Gives up on every machine that has not been heard after `cutoff`. */
export function expireWorkers(queue: QueueState, cutoff: number, now: number): void {
  if ((silentSince(queue) ?? Infinity) > cutoff) return;
  const { round, machines } = queue;
  if (round.expectsAbsent && round.startedAt <= cutoff) queue.putRound({ ...round, expectsAbsent: false });
  for (const machine of machines.keys()) {
    const worker = queue.workerOn(machine);
    if (worker?.state === 'present' && worker.aliveUntil <= cutoff)
      deactivateWorker(queue, worker, 'gone', now);
  }
}

function deactivateWorker(
  queue: QueueState,
  worker: Worker,
  state: Exclude<Worker['state'], 'present'>,
  now: number,
): void {
  queue.putWorker({ ...worker, state });
  const lease = queue.leaseHeldBy(worker.machine);
  if (lease?.worker === worker.number) endLease(queue, lease, state === 'left' ? 'returned' : 'lost', now);
}
