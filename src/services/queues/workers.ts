// What a worker asks of its queue. `wait` is always in seconds.
import { randomUUID } from 'node:crypto';
import type { QueueRef } from '../../db/queries/queues/queues.js';
import { offer } from '../../queue/protocol/leases.js';
import { leaseOf, type Results, takeResults } from '../../queue/protocol/results.js';
import { join, type Joining, leave } from '../../queue/protocol/workers.js';
import type { Verdict, Worker } from '../../queue/records.js';
import type { Idempotency } from '../../fingerprint.js';
import { Refusal } from '../../refusal.js';
import { bareKey, earlierUse } from '../shared/idempotency-keys.js';
import type { Desks } from './batching/request-batcher.js';
import { requireRoom } from './batching/memory-limit.js';
import type { Call } from './batching/process-batch.js';

export interface WorkerRef extends QueueRef {
  workerId: string;
}

export type Next =
  | { state: 'work'; lease: number; jobs: { name: string }[] }
  | { state: 'wait' }
  | ({ state: 'finished' } & Verdict);

export class Workers {
  constructor(private readonly desks: Desks) {}

  /** A repeat gets the worker that it made, and so neither replaces it nor starts a round. */
  join(
    ref: QueueRef,
    joining: Pick<Joining, 'machine' | 'speed' | 'maxJobs'>,
    idempotency: Idempotency | null,
  ): Promise<{ worker: Worker; replayed: boolean }> {
    const stored = {
      key: idempotency && bareKey(idempotency.key),
      fingerprint: idempotency?.fingerprint ?? null,
    };
    return this.desks.visit(ref, {
      run(board, now) {
        const first = idempotency && earlierUse(idempotency, [board.workerWithKey(stored.key!)]);
        if (first instanceof Refusal) throw first;
        if (!first) requireRoom(board);
        const worker = first ?? join(board, { ...joining, ...stored, id: randomUUID() }, now);
        return { worker, replayed: first !== null };
      },
    });
  }

  next(ref: WorkerRef, results: Results | null, wait: number, signal: AbortSignal): Promise<Next> {
    const call: Call<Next> = {
      workerId: ref.workerId,
      deliver(board, worker, now) {
        if (!board.roundOf(worker).verdict) requireRoom(board);
        if (results) takeResults(board, worker, results, now);
      },
      look(board, worker, now) {
        const offered = offer(board, worker, now);
        if (offered.state === 'wait') return null;
        if (offered.state === 'finished') return { state: 'finished', ...offered.verdict };
        const { number, jobs } = offered.lease;
        return { state: 'work', lease: number, jobs: jobs.map((job) => ({ name: board.jobs[job]!.name })) };
      },
      otherwise: { state: 'wait' },
      watchesClock: true,
    };
    return this.desks.visit(ref, call, wait, signal);
  }

  heartbeat(ref: WorkerRef, lease: number, wait: number, signal: AbortSignal): Promise<{ stop: boolean }> {
    const call: Call<{ stop: boolean }> = {
      workerId: ref.workerId,
      deliver: (board, worker) => void leaseOf(board, worker, lease),
      look: (board) => (board.lease(lease)!.state === 'held' ? null : { stop: true }),
      otherwise: { stop: false },
      watchesClock: false,
    };
    return this.desks.visit(ref, call, wait, signal);
  }

  leave(ref: WorkerRef): Promise<void> {
    return this.desks.visit(ref, { run: (board, now) => leave(board, ref.workerId, now) });
  }
}
