// What one commit does with the requests that are at a queue's desk.
import type { Board } from '../../../queue/queue-state.js';
import { callerOf, hear, lapse, silentSince, stopHearing } from '../../../queue/protocol/workers.js';
import type { Worker } from '../../../queue/records.js';
import { recheckDelay } from '../../../queue/rule/choose.js';
import { Refusal } from '../../../refusal.js';

/** A request that is answered by the commit that takes it. It may refuse only before it has changed anything. */
export interface Errand<Reply> {
  run: (board: Board, now: number) => Reply;
}

/** A worker's request, which may wait. */
export interface Call<Reply> {
  workerId: string;
  /** Runs once. It may refuse only before it has changed anything. */
  deliver: (board: Board, worker: Worker, now: number) => void;
  /** Runs at every commit, until it has something to say. */
  look: (board: Board, worker: Worker, now: number) => Reply | null;
  /** For when the wait ends first. */
  otherwise: Reply;
  /** Whether the mere passing of time can bring something to say. */
  watchesClock: boolean;
}

export interface Visit {
  request: Errand<unknown> | Call<unknown>;
  /** The seconds that it may still wait. */
  patience: () => number;
  hasLeft: () => boolean;
  /** The end of its wait on the queue's clock, once it has been delivered. */
  until?: number;
  outcome?: { reply: unknown } | { refusal: Refusal };
}

/** In seconds. After an outage, a machine is gone some time after its lease would have lapsed. */
const OVERDUE_LOOK = 0.25;

/**
 * Gives an outcome to each visit that has one. `silence` is how many seconds ago a machine must have been heard last
 * to be gone. Returns the seconds after which the others should be looked at again, though nothing has happened.
 */
export function receive(board: Board, now: number, visits: Visit[], silence: number): number {
  lapse(board, now - silence, now);
  for (const visit of visits) if (visit.until === undefined) attempt(visit, () => deliver(board, now, visit));

  // One machine's lease can change what is best for those that were asked before it.
  let waiting = visits;
  for (let leases = -1; leases < board.leaseCount;) {
    leases = board.leaseCount;
    for (const visit of waiting) if (!visit.outcome) attempt(visit, () => look(board, now, visit));
    waiting = waiting.filter(({ outcome }) => !outcome);
  }

  const mayGetWork = board.counts.waiting > 0 || board.terms.backups;
  const watchesClock = mayGetWork && waiting.some(({ request }) => 'look' in request && request.watchesClock);
  const nextLapse = (silentSince(board) ?? Infinity) + board.terms.leaseSeconds - now;
  return Math.min(
    watchesClock ? recheckDelay(board, now) : Infinity,
    nextLapse > 0 ? nextLapse : OVERDUE_LOOK,
  );
}

function attempt(visit: Visit, step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    visit.outcome = { refusal: error };
  }
}

function deliver(board: Board, now: number, visit: Visit): void {
  const { request } = visit;
  if ('run' in request) return void (visit.outcome = { reply: request.run(board, now) });
  request.deliver(board, callerOf(board, request.workerId), now);
  visit.until = now + visit.patience();
  hear(board, callerOf(board, request.workerId), visit.until);
}

function look(board: Board, now: number, visit: Visit): void {
  const call = visit.request as Call<unknown>;
  const worker = callerOf(board, call.workerId);
  // Work that went to a client that has left would lie idle until its lease lapsed.
  const reply = visit.hasLeft() ? null : call.look(board, worker, now);
  // Said again, since the end of another wait of this worker's may have undone it.
  if (reply === null && visit.patience() > 0) return hear(board, worker, visit.until!);
  stopHearing(board, worker.id, visit.until!, now);
  visit.outcome = { reply: reply ?? call.otherwise };
}
