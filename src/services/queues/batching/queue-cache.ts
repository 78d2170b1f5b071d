// This replica's in-memory copies of the queues that are in use. Postgres holds the real state, and a copy only saves
// reading the whole queue for each request.
//
// A queue's version goes up by one with each commit that changes it, and every record is stored with the version that
// last wrote it. To change a queue, a replica locks the queue's row, reads the records that are newer than its copy,
// makes the change in memory, and stores the changed records under the next version.
//
// A restore or an asynchronous failover can take the database back to an earlier state, after which its versions repeat
// with other contents. So, as with sessions, every commit also gives the queue a random write id, and a copy is trusted
// only if the database knows the copy's id: as the queue's present one, or as one of those that led up to it. Any other
// copy is dropped, and the queue is read afresh.
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import type { Database, Transaction } from '../../../db/database.js';
import { wasQueueDeleted } from '../../../db/queries/queues/delete-queues.js';
import type { QueueRef } from '../../../db/queries/queues/queues.js';
import {
  lockQueue,
  readChanges,
  readList,
  readSettings,
  type Revision,
} from '../../../db/queries/queues/read-state.js';
import { RECORD_KINDS } from '../../../db/queries/queues/record-tables.js';
import { type QueueSummary, storeChanges } from '../../../db/queries/queues/store-changes.js';
import { keyOf } from '../../../db/row-key.js';
import { QueueState } from '../../../queue/queue-state.js';
import { silentSince } from '../../../queue/protocol/workers.js';
import type { Changes } from '../../../queue/records.js';
import { measuredSpeeds } from '../../../queue/timing/measure.js';
import type { HeapBudget, Reserve } from '../../../heap.js';
import type { Metrics } from '../../../metrics.js';
import { NO_RECORD, type Refusal } from '../../../refusal.js';
import { queueNotFound } from '../refusals.js';
import { bytesOfJobs, bytesToStore, estimateBytes } from './memory-limit.js';

interface CachedQueue {
  queue: QueueState;
  revision: Revision;
}

/**
 * The estimated bytes that all copies may take together, if the heap has that much to spare. Raising it keeps more large
 * queues from being read again.
 */
const MAX_BYTES = 2 ** 29;

/** A copy that is unused for this many milliseconds is dropped. Raising it holds finished queues in memory longer. */
const MAX_IDLE_MS = 5 * 60_000;

export class QueueCache {
  readonly #queues = new LRUCache<string, CachedQueue>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ queue }) => estimateBytes(queue),
    ttl: MAX_IDLE_MS,
    ttlAutopurge: true,
  });
  /** Only two queues load at once, because loading one takes several times the memory of its copy. */
  readonly #loading = pLimit(2);

  constructor(
    private readonly db: Database,
    private readonly heap: HeapBudget,
    private readonly metrics: Metrics,
  ) {
    heap.lendUnreservedTo(this.#queues);
  }

  /**
   * Runs `step` on the current state of the queue, under its row lock, and commits what `step` changed. `now` is the
   * database's time, in seconds since the queue was created. Calls for the same queue must not overlap.
   */
  async change<T>(
    ref: QueueRef,
    step: (queue: QueueState, now: number) => T,
  ): Promise<{ outcome: T; version: number }> {
    const key = keyOf(ref);
    for (;;) {
      const copy = this.#queues.get(key) ?? (await this.#load(ref));
      // The copy goes back into the cache only after the commit, because a failure could leave it ahead of the database.
      this.#queues.delete(key);
      const done = await this.heap.during((reserve) => {
        reserve(estimateBytes(copy.queue));
        return this.db.transaction((sql) => applyStep(sql, ref.id, copy, step, reserve));
      });
      if (!done) continue;
      this.#queues.set(key, copy);
      this.heap.trimCache();
      this.#recordMetrics(done.changes);
      return { outcome: done.outcome, version: copy.revision.version };
    }
  }

  forget(ref: QueueRef): void {
    this.#queues.delete(keyOf(ref));
  }

  #load(ref: QueueRef): Promise<CachedQueue> {
    return this.#loading(() => this.heap.during((reserve) => this.#read(ref, reserve)));
  }

  /** Reads a whole queue. It takes no lock, so that reading a long list does not hold up other replicas. */
  async #read(ref: QueueRef, reserve: Reserve): Promise<CachedQueue> {
    const stored = await readSettings(this.db, ref);
    const jobs =
      stored && (await readList(this.db, ref.id, stored.jobCount, (page) => reserve(bytesOfJobs(page))));
    const changes = jobs && (await readChanges(this.db, ref.id, null, reserve));
    if (!changes) throw await this.#notFound(ref);
    const queue = new QueueState(stored.settings, stored.machines, jobs);
    queue.applyChanges(changes);
    return { queue, revision: { version: changes.version, writeId: changes.writeId } };
  }

  async #notFound(ref: QueueRef): Promise<Refusal> {
    return queueNotFound(ref.id, (await wasQueueDeleted(this.db, ref)) ? {} : NO_RECORD);
  }

  #recordMetrics({ rounds, leases, jobStatuses }: Changes): void {
    for (const { state, report } of leases) {
      // Each lease is counted once. One that ended without a report is stored again if its report arrives late.
      if (state === 'reported' || report?.lost || (state !== 'held' && !report))
        this.metrics.leases.inc({ outcome: state });
    }
    for (const { state, finish, revisions } of jobStatuses)
      if (finish !== null && revisions === 0) this.metrics.queueJobs.inc({ outcome: state });
    for (const { verdict } of rounds)
      if (verdict) this.metrics.rounds.inc({ outcome: verdict.passed ? 'passed' : 'failed' });
  }
}

/**
 * Locks the queue, brings the copy up to date, runs the step on it and stores the changes. Returns null, without running
 * the step, if the queue is gone or the copy cannot be trusted.
 */
async function applyStep<T>(
  sql: Transaction,
  id: string,
  copy: CachedQueue,
  step: (queue: QueueState, now: number) => T,
  reserve: Reserve,
): Promise<{ outcome: T; changes: Changes } | null> {
  const { queue } = copy;
  const locked = await lockQueue(sql, id);
  if (!locked) return null;
  if (locked.writeId !== copy.revision.writeId) {
    const missed = await readChanges(sql, id, copy.revision, reserve);
    if (!missed) return null;
    queue.applyChanges(missed);
    copy.revision = { version: missed.version, writeId: missed.writeId };
  }
  const outcome = step(queue, locked.now);
  const changes = queue.takeChanges();
  if (RECORD_KINDS.some((kind) => changes[kind].length > 0)) {
    reserve(bytesToStore(changes));
    const version = copy.revision.version + 1;
    copy.revision = await storeChanges(sql, { id, version }, changes, summaryOf(queue, changes));
  }
  return { outcome, changes };
}

function summaryOf(queue: QueueState, { rounds, leases }: Changes): QueueSummary {
  const hasNewSpeeds = rounds.length > 0 || leases.some(({ report }) => report);
  return {
    round: queue.round.number,
    isFinished: queue.round.verdict !== null,
    isExtended: queue.isExtended,
    counts: queue.counts,
    machineStates: queue.machines.map((_, machine) => queue.machineState(machine)),
    measuredSpeeds: hasNewSpeeds ? measuredSpeeds(queue) : null,
    silentSince: silentSince(queue),
  };
}
