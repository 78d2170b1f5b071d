// Workers on a simulated clock, who call the protocol as the service does for them. The property tests use it too.
import { Board } from '../../src/queue/queue-state.js';
import { offer } from '../../src/queue/protocol/leases.js';
import { type Results, takeResults } from '../../src/queue/protocol/results.js';
import { hear, join, lapse, silentSince, stopHearing } from '../../src/queue/protocol/workers.js';
import type { Lease, Terms, Worker } from '../../src/queue/records.js';
import { recheckDelay } from '../../src/queue/rule/choose.js';
import { type Memory, recall, type Request } from '../../src/queue/timing/memory.js';

export interface Runner {
  machine: string;
  comesAt: number;
  maxJobs: number;
  /** Without it, a worker with nothing to do waits in a request. */
  pollsEvery?: number;
  run(lease: Lease): Outcome;
}

export interface Outcome {
  seconds: number;
  results: Results['results'];
  /** `freezes`: it sends no heartbeat, but reports at the end. `dies`: it is replaced at the end. */
  mishap?: 'freezes' | 'dies' | 'dies for good';
}

export interface Watcher {
  /** Before each offer. */
  asks?(worker: Worker, now: number): void;
  reports?(lease: Lease, outcome: Outcome): void;
}

interface Process {
  runner: Runner;
  id: string | null;
  /** When it next calls. */
  due: number;
  isWaiting: boolean;
  task: { lease: Lease; outcome: Outcome } | null;
}

/** A round that takes more steps than this is taken never to end. */
const MAX_STEPS = 2_000_000;

export function newBoard(request: Request, terms: Partial<Terms> = {}, memory: Memory | null = null): Board {
  const { jobs, prior } = recall(memory, request);
  return new Board(
    { backups: false, leaseSeconds: 60, reruns: true, prior, ...terms },
    request.machines,
    jobs,
  );
}

/** Runs until the round has a verdict, and returns the time of that. */
export function simulate(board: Board, runners: Runner[], watcher: Watcher = {}): number {
  const { leaseSeconds } = board.terms;
  const processes = runners.map((runner): Process => ({
    runner,
    id: null,
    due: runner.comesAt,
    isWaiting: false,
    task: null,
  }));
  let now = Math.min(...runners.map(({ comesAt }) => comesAt));
  let lapsesAt = now;

  function call(process: Process): void {
    const { machine, maxJobs } = process.runner;
    const id = (process.id ??= `${board.workerCount}`);
    const worker =
      board.worker(id) ?? join(board, { id, machine, maxJobs, key: null, fingerprint: null }, now);
    const { task } = process;
    Object.assign(process, { task: null, isWaiting: false, due: Infinity });
    if (worker.state === 'replaced') return;
    if (task) {
      takeResults(board, worker, { lease: task.lease.number, results: task.outcome.results }, now);
      watcher.reports?.(task.lease, task.outcome);
    }
    ask(process);
  }

  function ask(process: Process): void {
    const [id, { runner }] = [process.id!, process];
    if (board.worker(id)!.state === 'replaced') return call(process);
    hear(board, board.worker(id)!, now);
    watcher.asks?.(board.worker(id)!, now);
    const reply = offer(board, board.worker(id)!, now);
    process.isWaiting = reply.state === 'wait' && runner.pollsEvery === undefined;
    if (reply.state === 'finished') {
      process.due = Infinity;
    } else if (reply.state === 'wait') {
      process.due = now + (runner.pollsEvery ?? Math.min(leaseSeconds, recheckDelay(board, now)));
      if (process.isWaiting) hear(board, board.worker(id)!, now + leaseSeconds);
    } else {
      stopHearing(board, id, board.worker(id)!.heardUntil, now);
      const outcome = runner.run(reply.lease);
      process.due = outcome.mishap === 'dies for good' ? Infinity : now + outcome.seconds;
      if (outcome.mishap?.startsWith('dies')) process.id = null;
      else process.task = { lease: reply.lease, outcome };
    }
  }

  const sendsHeartbeats = ({ task }: Process): boolean => task !== null && !task.outcome.mishap;
  const isStopped = (process: Process): boolean =>
    sendsHeartbeats(process) && board.lease(process.task!.lease.number)!.state !== 'held';

  for (let step = 0; step < MAX_STEPS; step++) {
    const next = processes.reduce((first, other) => (other.due < first.due ? other : first));
    let hasChanged = lapsesAt < next.due || !next.isWaiting;
    now = Math.min(lapsesAt, next.due);
    const leases = board.leaseCount;
    if (now === next.due) call(next);
    else {
      for (const { id } of processes.filter(sendsHeartbeats)) {
        if (board.worker(id!)!.state === 'present') hear(board, board.worker(id!)!, now);
      }
      const since = silentSince(board) ?? now;
      if (since + leaseSeconds <= now) lapse(board, since, now);
      lapsesAt = Math.min(now, silentSince(board) ?? now) + leaseSeconds;
    }
    hasChanged ||= board.leaseCount > leases;
    while (hasChanged) {
      const before = board.leaseCount;
      for (const process of processes) {
        if (isStopped(process)) process.task = null;
        else if (!process.isWaiting) continue;
        ask(process);
      }
      hasChanged = board.leaseCount > before;
    }
    if (board.round.verdict) return now;
  }
  throw new Error('The round did not end.');
}
