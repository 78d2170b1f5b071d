// What one transaction does with a batch of requests to a queue. request-batcher.ts gathers the batch and sends the
// replies. The code here is synchronous, and runs while the queue's row is locked.
//
// A batch takes three steps. It expires the workers that have been silent for too long, applies each new request, and
// then checks whether each long poll has an answer. A long poll that has none is part of the next batch too.
//
// A request that throws a `Refusal` fails alone, and the rest of the batch is committed. Nothing is rolled back, so a
// request must not refuse after it has changed the queue.
import type { QueueState } from '../../../queue/queue-state.js';
import {
  endLongPoll,
  expireWorkers,
  recordHeartbeat,
  requireWorker,
  silentSince,
} from '../../../queue/protocol/workers.js';
import type { Worker } from '../../../queue/records.js';
import { recheckDelay } from '../../../queue/rule/choose.js';
import { Refusal } from '../../../refusal.js';

/** A request that is answered by the first batch that includes it, such as joining or leaving. */
export interface ImmediateRequest<Reply> {
  run: (queue: QueueState, now: number) => Reply;
}

/** A worker's request that may stay open until there is an answer. The worker counts as alive meanwhile. */
export interface LongPollRequest<Reply> {
  workerId: string;
  /** Validates the request and makes its changes. It runs once, in the request's first batch. */
  apply: (queue: QueueState, worker: Worker, now: number) => void;
  /** Returns the reply, or null if there is none yet. It runs in every batch until the request has been answered. */
  poll: (queue: QueueState, worker: Worker, now: number) => Reply | null;
  /** The reply to send if the wait ends before `poll` has returned one. */
  timeoutReply: Reply;
  /** Whether `poll` can come to return a reply merely because time has passed, with no change to the queue. */
  dependsOnTime: boolean;
}

export interface PendingRequest {
  request: ImmediateRequest<unknown> | LongPollRequest<unknown>;
  /** How much longer the request may stay open. */
  secondsLeft: () => number;
  /** Whether the client has disconnected. */
  isAborted: () => boolean;
  /** A long poll's deadline, in seconds since the queue was created. It is set once the request has been applied. */
  pollEndsAt?: number;
  /** This is set once the request can be answered. */
  outcome?: { reply: unknown } | { refusal: Refusal };
}

/**
 * After an outage, a worker can be silent for longer than `leaseSeconds` without expiring, because the outage does not
 * count. Expiry is then checked at this interval, in seconds. Raising it saves transactions, but frees a dead worker's
 * jobs later.
 */
const OVERDUE_RECHECK_SECONDS = 0.25;

/**
 * Sets the `outcome` of each request that can be answered. Workers that have been silent for `maxSilence` seconds
 * expire. Returns the seconds after which the remaining requests should be checked again, if nothing else happens
 * first.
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

  // A lease for one machine can change the best choice for machines that were polled before it, so the polls are
  // repeated until a pass grants no lease.
  let waiting = batch;
  let leasesBefore: number;
  do {
    leasesBefore = queue.leaseCount;
    for (const pending of waiting)
      if (!pending.outcome) catchRefusal(pending, () => poll(queue, now, pending));
    waiting = waiting.filter(({ outcome }) => !outcome);
  } while (queue.leaseCount > leasesBefore);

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
  if ('run' in request) {
    pending.outcome = { reply: request.run(queue, now) };
    return;
  }
  request.apply(queue, requireWorker(queue, request.workerId), now);
  pending.pollEndsAt = now + pending.secondsLeft();
  recordHeartbeat(queue, requireWorker(queue, request.workerId), pending.pollEndsAt);
}

function poll(queue: QueueState, now: number, pending: PendingRequest): void {
  const request = pending.request as LongPollRequest<unknown>;
  const worker = requireWorker(queue, request.workerId);
  // A client that has disconnected must get no work, which would sit idle until its lease expired.
  const reply = pending.isAborted() ? null : request.poll(queue, worker, now);
  // The heartbeat is recorded again, because the end of another long poll of this worker may have cut it short.
  if (reply === null && pending.secondsLeft() > 0) return recordHeartbeat(queue, worker, pending.pollEndsAt!);
  endLongPoll(queue, worker.id, pending.pollEndsAt!, now);
  pending.outcome = { reply: reply ?? request.timeoutReply };
}
