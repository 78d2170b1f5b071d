// What a worker asks of its queue. `wait` is always in seconds.
import { randomUUID } from 'node:crypto';
import type { QueueRef } from '../../db/queries/queues/queues.js';
import { offerWork } from '../../queue/protocol/leases.js';
import { requireLease, type Results, recordResults } from '../../queue/protocol/results.js';
import { join, type JoinRequest, leave } from '../../queue/protocol/workers.js';
import type { Verdict, Worker } from '../../queue/records.js';
import type { Idempotency } from '../../fingerprint.js';
import { Refusal } from '../../refusal.js';
import { bareKey, earlierUse } from '../shared/idempotency-keys.js';
import type { RequestBatcher } from './batching/request-batcher.js';
import { requireWithinMemoryLimit } from './batching/memory-limit.js';
import type { LongPollRequest } from './batching/process-batch.js';

export interface WorkerRef extends QueueRef {
  workerId: string;
}

export type Next =
  | { state: 'work'; lease: number; jobs: { name: string }[] }
  | { state: 'wait' }
  | ({ state: 'finished' } & Verdict);

export class Workers {
  constructor(private readonly batcher: RequestBatcher) {}

  /** A repeat gets the worker that it made, and so neither replaces it nor starts a round. */
  join(
    ref: QueueRef,
    joining: Pick<JoinRequest, 'machine' | 'speed' | 'maxJobs'>,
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

  next(ref: WorkerRef, results: Results | null, wait: number, signal: AbortSignal): Promise<Next> {
    const request: LongPollRequest<Next> = {
      workerId: ref.workerId,
      apply(queue, worker, now) {
        if (!queue.roundOf(worker).verdict) requireWithinMemoryLimit(queue);
        if (results) recordResults(queue, worker, results, now);
      },
      poll(queue, worker, now) {
        const offered = offerWork(queue, worker, now);
        if (offered.state === 'wait') return null;
        if (offered.state === 'finished') return { state: 'finished', ...offered.verdict };
        const { number, jobs } = offered.lease;
        return { state: 'work', lease: number, jobs: jobs.map((job) => ({ name: queue.jobs[job]!.name })) };
      },
      timeoutReply: { state: 'wait' },
      dependsOnTime: true,
    };
    return this.batcher.submit(ref, request, wait, signal);
  }

  heartbeat(ref: WorkerRef, lease: number, wait: number, signal: AbortSignal): Promise<{ stop: boolean }> {
    const request: LongPollRequest<{ stop: boolean }> = {
      workerId: ref.workerId,
      apply: (queue, worker) => void requireLease(queue, worker, lease),
      poll: (queue) => (queue.lease(lease)!.state === 'held' ? null : { stop: true }),
      timeoutReply: { stop: false },
      dependsOnTime: false,
    };
    return this.batcher.submit(ref, request, wait, signal);
  }

  leave(ref: WorkerRef): Promise<void> {
    return this.batcher.submit(ref, { run: (queue, now) => leave(queue, ref.workerId, now) });
  }
}
