// This replica's copies of the queues that are being worked. They only save reading: Postgres has the truth.
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import type { Database } from '../../../db/database.js';
import type { QueueRef } from '../../../db/queries/queues/queues.js';
import { lockQueue, readChanges, readList, readTerms } from '../../../db/queries/queues/read-state.js';
import { RECORD_KINDS } from '../../../db/queries/queues/record-tables.js';
import { storeChanges, type Summary } from '../../../db/queries/queues/store-changes.js';
import { Board } from '../../../queue/queue-state.js';
import { silentSince } from '../../../queue/protocol/workers.js';
import type { Changes } from '../../../queue/records.js';
import { measuredSpeeds } from '../../../queue/timing/speeds.js';
import type { Metrics } from '../../../metrics.js';
import { queueNotFound } from '../refusals.js';
import { bytesOf } from './memory-limit.js';

interface Copy {
  board: Board;
  version: number;
}

const MAX_BYTES = 2 ** 29;
const UNUSED_FOR_MS = 5 * 60_000;

export class Boards {
  readonly #copies = new LRUCache<string, Copy>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ board }) => bytesOf(board),
    ttl: UNUSED_FOR_MS,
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
    step: (board: Board, now: number) => T,
  ): Promise<{ outcome: T; version: number }> {
    const key = ref.id + ref.owner;
    const copy = this.#copies.get(key) ?? (await this.#loading(() => this.#load(ref)));
    const { board } = copy;
    // It is kept again only after the commit, since any failure may leave it ahead of the database.
    this.#copies.delete(key);
    const done = await this.db.transaction(async (sql) => {
      const locked = await lockQueue(sql, ref.id);
      if (!locked) return null;
      if (locked.version !== copy.version) board.catchUp((await readChanges(sql, ref.id, copy.version))!);
      copy.version = locked.version;
      const outcome = step(board, locked.now);
      const changes = board.takeChanges();
      if (RECORD_KINDS.some((kind) => changes[kind].length > 0))
        await storeChanges(sql, { id: ref.id, version: ++copy.version }, changes, summaryOf(board, changes));
      return { outcome, changes };
    });
    if (!done) throw queueNotFound(ref.id);
    this.#copies.set(key, copy);
    this.#count(done.changes);
    return { outcome: done.outcome, version: copy.version };
  }

  /** Without the lock, so that a long list holds up no other replica. */
  async #load(ref: QueueRef): Promise<Copy> {
    const queue = await readTerms(this.db, ref);
    const jobs = queue && (await readList(this.db, ref.id, queue.jobCount));
    const changes = jobs && (await readChanges(this.db, ref.id, 0));
    if (!changes) throw queueNotFound(ref.id);
    const board = new Board(queue.terms, queue.machines, jobs);
    board.catchUp(changes);
    return { board, version: changes.version };
  }

  #count({ rounds, leases, standings }: Changes): void {
    for (const { state, report } of leases) {
      // A lease that ended otherwise is stored once more if its report comes late.
      if (state === 'reported' || (state !== 'held' && !report)) this.metrics.leases.inc({ outcome: state });
    }
    for (const { state, finish } of standings)
      if (finish !== null) this.metrics.queueJobs.inc({ outcome: state });
    for (const { verdict } of rounds)
      if (verdict) this.metrics.rounds.inc({ outcome: verdict.passed ? 'passed' : 'failed' });
  }
}

function summaryOf(board: Board, { rounds, leases }: Changes): Summary {
  const hasNewSpeeds = rounds.length > 0 || leases.some(({ report }) => report);
  return {
    round: board.round.number,
    counts: board.counts,
    machineStates: board.machines.map((_, machine) => board.stateOf(machine)),
    measuredSpeeds: hasNewSpeeds ? measuredSpeeds(board) : null,
    silentSince: silentSince(board),
  };
}
