// What one commit does with the requests that are at a queue's desk.
import type { QueueState } from '../../../queue/queue-state.js';
import {
  requireWorker,
  recordHeartbeat,
  expireWorkers,
  silentSince,
  endLongPoll,
} from '../../../queue/protocol/workers.js';
import type { Worker } from '../../../queue/records.js';
import { recheckDelay } from '../../../queue/rule/choose.js';
import { Refusal } from '../../../refusal.js';

/** A request that is answered by the commit that takes it. It may refuse only before it has changed anything. */
export interface ImmediateRequest<Reply> {
  run: (queue: QueueState, now: number) => Reply;
}

/** A worker's request, which may wait. */
export interface LongPollRequest<Reply> {
  workerId: string;
  /** Runs once. It may refuse only before it has changed anything. */
  apply: (queue: QueueState, worker: Worker, now: number) => void;
  /** Runs at every commit, until it has something to say. */
  poll: (queue: QueueState, worker: Worker, now: number) => Reply | null;
  /** For when the wait ends first. */
  timeoutReply: Reply;
  /** Whether the mere passing of time can bring something to say. */
  dependsOnTime: boolean;
}

export interface PendingRequest {
  request: ImmediateRequest<unknown> | LongPollRequest<unknown>;
  /** The seconds that it may still wait. */
  secondsLeft: () => number;
  isAborted: () => boolean;
  /** The end of its wait on the queue's clock, once it has been delivered. */
  pollEndsAt?: number;
  outcome?: { reply: unknown } | { refusal: Refusal };
}

/** In seconds. After an outage, a machine is gone some time after its lease would have lapsed. */
const OVERDUE_RECHECK_SECONDS = 0.25;

/**
 * Gives an outcome to each visit that has one. `silence` is how many seconds ago a machine must have been heard last
 * to be gone. Returns the seconds after which the others should be looked at again, though nothing has happened.
 */
export function processBatch(
  queue: QueueState,
  now: number,
  batch: PendingRequest[],
  maxSilence: number,
): number {
  expireWorkers(queue, now - maxSilence, now);
  for (const pending of batch)
    if (pending.pollEndsAt === undefined) catchRefusal(pending, () => apply(queue, now, pending));

  // One machine's lease can change what is best for those that were asked before it.
  let waiting = batch;
  for (let leases = -1; leases < queue.leaseCount;) {
    leases = queue.leaseCount;
    for (const pending of waiting)
      if (!pending.outcome) catchRefusal(pending, () => poll(queue, now, pending));
    waiting = waiting.filter(({ outcome }) => !outcome);
  }

  const mayGetWork = queue.counts.waiting > 0 || queue.settings.backups;
  const dependsOnTime =
    mayGetWork && waiting.some(({ request }) => 'poll' in request && request.dependsOnTime);
  const nextExpiry = (silentSince(queue) ?? Infinity) + queue.settings.leaseSeconds - now;
  return Math.min(
    dependsOnTime ? recheckDelay(queue, now) : Infinity,
    nextExpiry > 0 ? nextExpiry : OVERDUE_RECHECK_SECONDS,
  );
}

function catchRefusal(pending: PendingRequest, step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    pending.outcome = { refusal: error };
  }
}

function apply(queue: QueueState, now: number, pending: PendingRequest): void {
  const { request } = pending;
  if ('run' in request) return void (pending.outcome = { reply: request.run(queue, now) });
  request.apply(queue, requireWorker(queue, request.workerId), now);
  pending.pollEndsAt = now + pending.secondsLeft();
  recordHeartbeat(queue, requireWorker(queue, request.workerId), pending.pollEndsAt);
}

function poll(queue: QueueState, now: number, pending: PendingRequest): void {
  const request = pending.request as LongPollRequest<unknown>;
  const worker = requireWorker(queue, request.workerId);
  // Work that went to a client that has left would lie idle until its lease lapsed.
  const reply = pending.isAborted() ? null : request.poll(queue, worker, now);
  // Said again, since the end of another wait of this worker's may have undone it.
  if (reply === null && pending.secondsLeft() > 0) return recordHeartbeat(queue, worker, pending.pollEndsAt!);
  endLongPoll(queue, worker.id, pending.pollEndsAt!, now);
  pending.outcome = { reply: reply ?? request.timeoutReply };
}
