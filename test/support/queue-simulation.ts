// A discrete-event simulation of a queue's workers, for tests and benchmarks. It calls the functions of
// src/queue/protocol/ as the service would, but on a simulated clock and with no database or HTTP.
//
// Each step jumps to the next event: a worker's request, or a check for expired workers. If that changed the queue, the
// workers that are in a long poll ask for work again, as they would after a commit.
import { QueueState } from '../../src/queue/queue-state.js';
import { offerWork } from '../../src/queue/protocol/leases.js';
import { recordResults, type Results } from '../../src/queue/protocol/results.js';
import {
  endLongPoll,
  expireWorkers,
  join,
  type JoinRequest,
  recordHeartbeat,
  silentSince,
} from '../../src/queue/protocol/workers.js';
import type { Lease, QueueSettings, Worker } from '../../src/queue/records.js';
import { recheckDelay } from '../../src/queue/rule/choose.js';
import { type Memory, recall, type Request } from '../../src/queue/timing/memory.js';

export interface SimulatedMachine {
  machine: string;
  joinsAt: number;
  maxJobs: number;
  /** The seconds between the requests of an idle worker. If this is absent, the worker waits in a long poll. */
  pollsEvery?: number;
  /** The fields with which its workers join. */
  asksFor?: Pick<JoinRequest, 'crossCheck' | 'resume'>;
  /** Says how the lease will go. */
  run(lease: Lease): Outcome;
}

export interface Outcome {
  seconds: number;
  results: Results['results'];
  /**
   * - `freezes`: the worker sends no heartbeats, but reports its results after `seconds`.
   * - `dies`: the worker never reports, and a new worker joins as the same machine after `seconds`.
   * - `dies for good`: the worker never reports, and the machine does not come back.
   * - `is killed`: the worker reports the lease as lost, with no results.
   */
  fault?: 'freezes' | 'dies' | 'dies for good' | 'is killed';
}

export interface Observer {
  /** This is called each time a worker asks for work, before the queue answers. */
  beforeOffer?(worker: Worker, now: number): void;
  afterResults?(lease: Lease, outcome: Outcome): void;
}

/** The state of one simulated machine. */
interface Process {
  runner: SimulatedMachine;
  /** The id of the machine's worker, or null if a new worker has to join. */
  id: string | null;
  /** The time of the next request. */
  due: number;
  /** Whether the worker is in a long poll. */
  isWaiting: boolean;
  task: { lease: Lease; outcome: Outcome } | null;
}

/** A round that takes more steps than this is assumed never to end. */
const MAX_STEPS = 2_000_000;

export function newQueueState(
  request: Request,
  settings: Partial<QueueSettings> = {},
  memory: Memory | null = null,
): QueueState {
  const { jobs, prior } = recall(memory, request);
  return new QueueState(
    { backups: false, leaseSeconds: 60, reruns: true, retries: 0, maxFailures: null, prior, ...settings },
    request.machines,
    jobs,
  );
}

/** Runs the queue until its round has a verdict, and returns the simulated time at that point. */
export function simulate(queue: QueueState, runners: SimulatedMachine[], observer: Observer = {}): number {
  const { leaseSeconds } = queue.settings;
  const processes = runners.map((runner): Process => ({
    runner,
    id: null,
    due: runner.joinsAt,
    isWaiting: false,
    task: null,
  }));
  let now = Math.min(...runners.map(({ joinsAt }) => joinsAt));
  let expiresAt = now;

  /** Makes a machine's next request: it joins if it has no worker, reports any lease, and asks for work. */
  function call(process: Process): void {
    const { machine, maxJobs, asksFor } = process.runner;
    const id = (process.id ??= `${queue.workerCount}`);
    const worker =
      queue.worker(id) ??
      join(queue, { id, machine, maxJobs, key: null, fingerprint: null, ...asksFor }, now);
    const { task } = process;
    Object.assign(process, { task: null, isWaiting: false, due: Infinity });
    if (worker.state === 'replaced') return;
    if (task) {
      const { results, fault } = task.outcome;
      recordResults(queue, worker, { lease: task.lease.number, results, lost: fault === 'is killed' }, now);
      observer.afterResults?.(task.lease, task.outcome);
    }
    ask(process);
  }

  function ask(process: Process): void {
    const [id, { runner }] = [process.id!, process];
    if (queue.worker(id)!.state === 'replaced') return call(process);
    recordHeartbeat(queue, queue.worker(id)!, now);
    observer.beforeOffer?.(queue.worker(id)!, now);
    const reply = offerWork(queue, queue.worker(id)!, now);
    process.isWaiting = reply.state === 'wait' && runner.pollsEvery === undefined;
    if (reply.state === 'finished' || reply.state === 'dismissed') {
      process.due = Infinity;
    } else if (reply.state === 'wait') {
      process.due = now + (runner.pollsEvery ?? Math.min(leaseSeconds, recheckDelay(queue, now)));
      if (process.isWaiting) recordHeartbeat(queue, queue.worker(id)!, now + leaseSeconds);
    } else {
      endLongPoll(queue, id, queue.worker(id)!.aliveUntil, now);
      const outcome = runner.run(reply.lease);
      process.due = outcome.fault === 'dies for good' ? Infinity : now + outcome.seconds;
      if (outcome.fault?.startsWith('dies')) process.id = null;
      else process.task = { lease: reply.lease, outcome };
    }
  }

  const sendsHeartbeats = ({ task }: Process): boolean => task !== null && task.outcome.fault !== 'freezes';
  const isStopped = (process: Process): boolean =>
    sendsHeartbeats(process) && queue.lease(process.task!.lease.number)!.state !== 'held';

  for (let step = 0; step < MAX_STEPS; step++) {
    const next = processes.reduce((first, other) => (other.due < first.due ? other : first));
    let hasChanged = expiresAt < next.due || !next.isWaiting;
    now = Math.min(expiresAt, next.due);
    const leases = queue.leaseCount;
    if (now === next.due) call(next);
    else {
      for (const { id } of processes.filter(sendsHeartbeats)) {
        if (queue.worker(id!)!.state === 'present') recordHeartbeat(queue, queue.worker(id!)!, now);
      }
      const since = silentSince(queue) ?? now;
      if (since + leaseSeconds <= now) expireWorkers(queue, since, now);
      expiresAt = Math.min(now, silentSince(queue) ?? now) + leaseSeconds;
    }
    hasChanged ||= queue.leaseCount > leases;
    while (hasChanged) {
      const before = queue.leaseCount;
      for (const process of processes) {
        if (isStopped(process)) process.task = null;
        else if (!process.isWaiting) continue;
        ask(process);
      }
      hasChanged = queue.leaseCount > before;
    }
    if (queue.round.verdict) return now;
  }
  throw new Error('The round did not end.');
}
