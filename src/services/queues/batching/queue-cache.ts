// This replica's copies of the queues that are being worked. They only save reading: Postgres has the truth.
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import type { Database } from '../../../db/database.js';
import type { QueueRef } from '../../../db/queries/queues/queues.js';
import { lockQueue, readChanges, readList, readSettings } from '../../../db/queries/queues/read-state.js';
import { RECORD_KINDS } from '../../../db/queries/queues/record-tables.js';
import { storeChanges, type QueueSummary } from '../../../db/queries/queues/store-changes.js';
import { QueueState } from '../../../queue/queue-state.js';
import { silentSince } from '../../../queue/protocol/workers.js';
import type { Changes } from '../../../queue/records.js';
import { measuredSpeeds } from '../../../queue/timing/speeds.js';
import type { Metrics } from '../../../metrics.js';
import { queueNotFound } from '../refusals.js';
import { estimateBytes } from './memory-limit.js';

interface CachedQueue {
  queue: QueueState;
  version: number;
}

const MAX_BYTES = 2 ** 29;
const MAX_IDLE_MS = 5 * 60_000;

export class QueueCache {
  readonly #queues = new LRUCache<string, CachedQueue>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ queue }) => estimateBytes(queue),
    ttl: MAX_IDLE_MS,
    ttlAutopurge: true,
  });
  /** A list is in memory before the cache has made room for it. */
  readonly #loading = pLimit(2);

  constructor(
    private readonly db: Database,
    private readonly metrics: Metrics,
  ) {}

  /** Runs `step` on the queue as it is now, under its lock, and commits what that changes. One call at a time for a queue. */
  async change<T>(
    ref: QueueRef,
    step: (queue: QueueState, now: number) => T,
  ): Promise<{ outcome: T; version: number }> {
    const key = ref.id + ref.owner;
    const cached = this.#queues.get(key) ?? (await this.#loading(() => this.#load(ref)));
    const { queue } = cached;
    // It is kept again only after the commit, since any failure may leave it ahead of the database.
    this.#queues.delete(key);
    const done = await this.db.transaction(async (sql) => {
      const locked = await lockQueue(sql, ref.id);
      if (!locked) return null;
      if (locked.version !== cached.version)
        queue.applyChanges((await readChanges(sql, ref.id, cached.version))!);
      cached.version = locked.version;
      const outcome = step(queue, locked.now);
      const changes = queue.takeChanges();
      if (RECORD_KINDS.some((kind) => changes[kind].length > 0))
        await storeChanges(
          sql,
          { id: ref.id, version: ++cached.version },
          changes,
          summaryOf(queue, changes),
        );
      return { outcome, changes };
    });
    if (!done) throw queueNotFound(ref.id);
    this.#queues.set(key, cached);
    this.#recordMetrics(done.changes);
    return { outcome: done.outcome, version: cached.version };
  }

  /** Without the lock, so that a long list holds up no other replica. */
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
      // A lease that ended otherwise is stored once more if its report comes late.
      if (state === 'reported' || (state !== 'held' && !report)) this.metrics.leases.inc({ outcome: state });
    }
    for (const { state, finish } of jobStatuses)
      if (finish !== null) this.metrics.queueJobs.inc({ outcome: state });
    for (const { verdict } of rounds)
      if (verdict) this.metrics.rounds.inc({ outcome: verdict.passed ? 'passed' : 'failed' });
  }
}

function summaryOf(queue: QueueState, { rounds, leases }: Changes): QueueSummary {
  const hasNewSpeeds = rounds.length > 0 || leases.some(({ report }) => report);
  return {
    round: queue.round.number,
    counts: queue.counts,
    machineStates: queue.machines.map((_, machine) => queue.machineState(machine)),
    measuredSpeeds: hasNewSpeeds ? measuredSpeeds(queue) : null,
    silentSince: silentSince(queue),
  };
}
