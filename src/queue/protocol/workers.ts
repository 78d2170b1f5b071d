// How workers join a queue, stay alive, and leave it.
//
// A worker is a process that has joined as one of the queue's machines, and it belongs to the round that it joined. A
// machine has one worker at a time, so a second worker replaces the first.
//
// Every request for work and every heartbeat shows that the worker is alive, and a long poll does so for as long as it
// is open. After that the worker is silent. A worker that is silent for `leaseSeconds` expires: it is `gone` until its
// next request, and no job waits for its machine. A machine that never joins expires in the same way, counted from the
// start of the round.
//
// A worker that expires or is replaced loses its lease, which counts as a loss for the jobs in it (see leases.ts). A
// worker that leaves returns its lease, and no loss is counted.
import { LIMITS } from '../../limits.js';
import { NO_RECORD, quote, Refusal } from '../../refusal.js';
import { decimalToNumber } from '../../scheduling/decimal.js';
import { SPEED_RATIO, speedRatioTooLarge } from '../../scheduling/quantities.js';
import type { QueueState } from '../queue-state.js';
import type { Worker } from '../records.js';
import { reviewRetries } from './failures.js';
import { deactivateWorker } from './leases.js';
import { finishIfDone, startNextRound, startsRerun } from './rounds.js';

/** The margin is for rounding, since a queue's speeds are doubles. */
const MAX_SPEED_RATIO = decimalToNumber(SPEED_RATIO.max) * (1 + 1e-12);

export interface JoinRequest
  extends
    Pick<Worker, 'id' | 'maxJobs' | 'key' | 'fingerprint'>,
    Partial<Pick<Worker, 'crossCheck' | 'resume' | 'rerunAll' | 'command'>> {
  machine: string;
  /** The speed of a machine that the queue does not have yet. It is ignored for a known machine. */
  speed?: number;
}

/**
 * Adds a worker. If its machine has already joined the current round, this is either a rerun, which starts the next
 * round (see rounds.ts), or a restart, which replaces the earlier worker.
 */
export function join(
  queue: QueueState,
  {
    machine: name,
    speed,
    crossCheck = false,
    resume = false,
    rerunAll = false,
    command = null,
    ...request
  }: JoinRequest,
  now: number,
): Worker {
  const machine = findOrAddMachine(queue, name, speed);
  const earlier = queue.workerOn(machine);
  if (startsRerun(queue, earlier, { resume, rerunAll })) startNextRound(queue, rerunAll, now);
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
    crossCheck,
    resume,
    rerunAll,
    command,
    lastGoodLease: 0,
    failedInARow: 0,
    isBroken: false,
    hasVerdict: false,
  };
  queue.putWorker(worker);
  if (earlier) settle(queue, now);
  return worker;
}

/** Returns the machine's index. An unknown name adds a machine, whose speed defaults to the median of the others. */
function findOrAddMachine(queue: QueueState, name: string, speed: number | undefined): number {
  const { machines } = queue;
  const known = machines.findIndex((machine) => machine.name === name);
  if (known >= 0) return known;
  if (machines.length === LIMITS.machines) {
    const detail = `A queue has at most ${LIMITS.machines} machines, so ${quote(name)} cannot be added. Join as one of its existing machines.`;
    throw new Refusal('invalid_field', detail);
  }
  const speeds = machines.map((machine) => machine.speed).sort((a, b) => a - b);
  if (speed !== undefined && Math.max(speed / speeds[0]!, speeds.at(-1)! / speed) > MAX_SPEED_RATIO)
    throw speedRatioTooLarge();
  queue.putMachines([...machines, { name, speed: speed ?? speeds[speeds.length >> 1]! }]);
  return machines.length;
}

const workerNotFound = (id: string, hasLeft: boolean): Refusal =>
  new Refusal(
    'worker_not_found',
    `The queue has no worker ${quote(id)}, or it has left. Join to get one.`,
    hasLeft ? {} : NO_RECORD,
  );

export const workerReplaced = (machine: string): Refusal =>
  new Refusal(
    'worker_replaced',
    `This worker was replaced: another has joined as machine ${quote(machine)}, or resumed the build while this one was silent. Stop it.`,
  );

/** Returns the worker with this id, and refuses the request if the worker is unknown, has left or has been replaced. */
export function requireWorker(queue: QueueState, id: string): Worker {
  const worker = queue.worker(id);
  if (!worker || worker.state === 'left') throw workerNotFound(id, worker !== undefined);
  if (worker.state === 'replaced') throw workerReplaced(queue.machines[worker.machine]!.name);
  return worker;
}

/** Leaving twice is allowed, so that the request is safe to repeat. */
export function leave(queue: QueueState, id: string, now: number): void {
  if (queue.worker(id)?.state === 'left') return;
  deactivateWorker(queue, requireWorker(queue, id), 'left', now);
  settle(queue, now);
}

/** Marks the worker as alive up to `until`, which is either the present time or the deadline of a long poll. */
export function recordHeartbeat(queue: QueueState, worker: Worker, until: number): void {
  if (queue.roundOf(worker).verdict || (worker.state === 'present' && worker.aliveUntil >= until)) return;
  queue.putWorker({ ...worker, state: 'present', aliveUntil: Math.max(worker.aliveUntil, until) });
}

/**
 * Records that a long poll with the deadline `until` has ended early, so the worker's silence starts now. Nothing
 * changes if another request has since extended `aliveUntil`.
 */
export function endLongPoll(queue: QueueState, id: string, until: number, now: number): void {
  const worker = queue.worker(id);
  if (worker?.aliveUntil === until && now < until) queue.putWorker({ ...worker, aliveUntil: now });
}

/**
 * The earliest time since which a machine that can still expire has been silent, or null if none can expire. The next
 * expiry is due `leaseSeconds` after this time.
 */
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

/** Marks as gone every machine that has not been alive after `cutoff`, including those that never joined. */
export function expireWorkers(queue: QueueState, cutoff: number, now: number): void {
  if ((silentSince(queue) ?? Infinity) > cutoff) return;
  const { round, machines } = queue;
  if (round.expectsAbsent && round.startedAt <= cutoff) queue.putRound({ ...round, expectsAbsent: false });
  for (const machine of machines.keys()) {
    const worker = queue.workerOn(machine);
    if (worker?.state === 'present' && worker.aliveUntil <= cutoff)
      deactivateWorker(queue, worker, 'gone', now);
  }
  settle(queue, now);
}

/** Draws the consequences of a change in the machines: a job may have failed, and the round may be over. */
function settle(queue: QueueState, now: number): void {
  if (queue.round.verdict) return;
  reviewRetries(queue);
  finishIfDone(queue, now);
}
