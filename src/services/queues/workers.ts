// The four requests that a worker makes of its queue: join, next, heartbeat and leave. Each is passed to the
// `RequestBatcher`, which runs it under the queue's lock. queue/protocol/ has the rules. Every `wait` is the number of
// seconds for which a request may stay open.
import { randomUUID } from 'node:crypto';
import type { QueueRef } from '../../db/queries/queues/queues.js';
import { type NextReply, offerWork, workerBroken } from '../../queue/protocol/leases.js';
import { recordResults, requireLease, requireReport, type Results } from '../../queue/protocol/results.js';
import { join, type JoinRequest, leave } from '../../queue/protocol/workers.js';
import type { Worker } from '../../queue/records.js';
import type { Idempotency } from '../../fingerprint.js';
import { Refusal } from '../../refusal.js';
import { bareKey, earlierUse } from '../shared/idempotency-keys.js';
import type { RequestBatcher } from './batching/request-batcher.js';
import { requireWithinMemoryLimit } from './batching/memory-limit.js';
import type { LongPollRequest } from './batching/process-batch.js';

export interface WorkerRef extends QueueRef {
  workerId: string;
}

export class Workers {
  constructor(private readonly batcher: RequestBatcher) {}

  /**
   * A join that repeats an idempotency key returns the original worker, so it replaces no worker and starts no round.
   */
  join(
    ref: QueueRef,
    joining: Omit<JoinRequest, 'id' | 'key' | 'fingerprint'>,
    idempotency: Idempotency | null,
  ): Promise<{ worker: Worker; replayed: boolean }> {
    const stored = {
      key: idempotency && bareKey(idempotency.key),
      fingerprint: idempotency?.fingerprint ?? null,
    };
    return this.batcher.submit(ref, {
      run(queue, now) {
        const first = idempotency && earlierUse(idempotency, [queue.workerWithKey(stored.key!)]);
        if (first instanceof Refusal) throw first;
        if (!first) requireWithinMemoryLimit(queue);
        const worker = first ?? join(queue, { ...joining, ...stored, id: randomUUID() }, now);
        return { worker, replayed: first !== null };
      },
    });
  }

  /**
   * Records the results of the worker's last lease, if it sent any, and waits for its next lease or the verdict. `reported`
   * is a lease whose results the worker sent earlier. If the database has lost those, or loses the new ones during the
   * wait, the worker is told.
   */
  next(
    ref: WorkerRef,
    { results, reported }: { results: Results | null; reported?: number },
    wait: number,
    signal: AbortSignal,
  ): Promise<NextReply> {
    const storedLeases = reported === undefined ? [] : [reported];
    const request: LongPollRequest<NextReply> = {
      workerId: ref.workerId,
      apply(queue, worker, now) {
        for (const lease of storedLeases) requireReport(queue, worker, lease);
        if (!queue.roundOf(worker).verdict) requireWithinMemoryLimit(queue);
        if (!results) return;
        recordResults(queue, worker, results, now);
        // Results that arrive after the verdict are not stored.
        if (queue.lease(results.lease)!.report) storedLeases.push(results.lease);
      },
      poll(queue, worker, now) {
        for (const lease of storedLeases) requireReport(queue, worker, lease);
        const offered = offerWork(queue, worker, now);
        if (offered.state === 'wait') return null;
        if (offered.state === 'dismissed') throw workerBroken(queue.machines[worker.machine]!.name);
        if (offered.state === 'finished')
          return {
            state: 'finished',
            ...offered.verdict,
            ...(queue.commandsDiffer && { commandsDiffer: true }),
          };
        const { number, jobs } = offered.lease;
        return { state: 'work', lease: number, jobs: jobs.map((job) => ({ name: queue.jobs[job]!.name })) };
      },
      timeoutReply: { state: 'wait' },
      dependsOnTime: true,
    };
    return this.batcher.submit(ref, request, wait, signal);
  }

  /** Keeps the worker alive, and replies with `stop: true` as soon as the lease is no longer held. */
  heartbeat(ref: WorkerRef, lease: number, wait: number, signal: AbortSignal): Promise<{ stop: boolean }> {
    const request: LongPollRequest<{ stop: boolean }> = {
      workerId: ref.workerId,
      apply: (queue, worker) => void requireLease(queue, worker, lease),
      poll: (queue, worker) => (requireLease(queue, worker, lease).state === 'held' ? null : { stop: true }),
      timeoutReply: { stop: false },
      dependsOnTime: false,
    };
    return this.batcher.submit(ref, request, wait, signal);
  }

  leave(ref: WorkerRef): Promise<void> {
    return this.batcher.submit(ref, { run: (queue, now) => leave(queue, ref.workerId, now) });
  }
}
