// This replica's in-memory copies of the queues that are in use. Postgres holds the real state, and a copy only saves
// reading the whole queue for each request.
//
// A queue's version goes up by one with each commit that changes it, and every record is stored with the version that
// last wrote it. To change a queue, a replica locks the queue's row, reads the records that are newer than its copy,
// makes the change in memory, and stores the changed records under the next version.
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import type { Database } from '../../../db/database.js';
import type { QueueRef } from '../../../db/queries/queues/queues.js';
import { lockQueue, readChanges, readList, readSettings } from '../../../db/queries/queues/read-state.js';
import { RECORD_KINDS } from '../../../db/queries/queues/record-tables.js';
import { type QueueSummary, storeChanges } from '../../../db/queries/queues/store-changes.js';
import { QueueState } from '../../../queue/queue-state.js';
import { silentSince } from '../../../queue/protocol/workers.js';
import type { Changes } from '../../../queue/records.js';
import { measuredSpeeds } from '../../../queue/timing/measure.js';
import type { Metrics } from '../../../metrics.js';
import { queueNotFound } from '../refusals.js';
import { estimateBytes } from './memory-limit.js';

interface CachedQueue {
  queue: QueueState;
  version: number;
}

/** The estimated bytes that all copies may take together. Raising it keeps more large queues from being read again. */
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
  /** Only two queues load at once, because a queue takes up memory before the cache can evict others to make room. */
  readonly #loading = pLimit(2);

  constructor(
    private readonly db: Database,
    private readonly metrics: Metrics,
  ) {}

  /**
   * Runs `step` on the current state of the queue, under its row lock, and commits what `step` changed. `now` is the
   * database's time, in seconds since the queue was created. Calls for the same queue must not overlap.
   */
  async change<T>(
    ref: QueueRef,
    step: (queue: QueueState, now: number) => T,
  ): Promise<{ outcome: T; version: number }> {
    const key = ref.id + ref.owner;
    const cached = this.#queues.get(key) ?? (await this.#loading(() => this.#load(ref)));
    const { queue } = cached;
    // The copy goes back into the cache only after the commit, because a failure could leave it ahead of the database.
    this.#queues.delete(key);
    const done = await this.db.transaction(async (sql) => {
      const locked = await lockQueue(sql, ref.id);
      if (!locked) return null;
      if (locked.version !== cached.version)
        queue.applyChanges((await readChanges(sql, ref.id, cached.version))!);
      cached.version = locked.version;
      const outcome = step(queue, locked.now);
      const changes = queue.takeChanges();
      if (RECORD_KINDS.some((kind) => changes[kind].length > 0)) {
        cached.version++;
        await storeChanges(sql, { id: ref.id, version: cached.version }, changes, summaryOf(queue, changes));
      }
      return { outcome, changes };
    });
    if (!done) throw queueNotFound(ref.id);
    this.#queues.set(key, cached);
    this.#recordMetrics(done.changes);
    return { outcome: done.outcome, version: cached.version };
  }

  /** Reads a whole queue. It takes no lock, so that reading a long list does not hold up other replicas. */
  async #load(ref: QueueRef): Promise<CachedQueue> {
    const stored = await readSettings(this.db, ref);
    const jobs = stored && (await readList(this.db, ref.id, stored.jobCount));
    const changes = jobs && (await readChanges(this.db, ref.id, 0));
    if (!changes) throw queueNotFound(ref.id);
    const queue = new QueueState(stored.settings, stored.machines, jobs);
    queue.applyChanges(changes);
    return { queue, version: changes.version };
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
