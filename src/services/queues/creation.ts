// Creates a queue, or finds the one that an earlier request created.
//
// A build is one run of a suite in CI. Its runners all post the same request at about the same time, and must end up
// sharing one queue. A unique index on the suite and build lets one insert succeed, and the other requests then find
// that queue, whose machines and settings stand. An idempotency key works in the same way.
import type { Database } from '../../db/database.js';
import {
  buildKeyOf,
  findQueue,
  insertQueue,
  type Queue,
  type QueueDefinition,
} from '../../db/queries/queues/queues.js';
import { readList } from '../../db/queries/queues/read-state.js';
import { fingerprint, type Idempotency } from '../../fingerprint.js';
import type { Reserve } from '../../heap.js';
import { Refusal } from '../../refusal.js';
import { LONG_TEXT, type ThreadPool } from '../../threads/thread-pool.js';
import { bareKey, earlierUse } from '../shared/idempotency-keys.js';
import type { Suites } from '../suites/suites.js';
import { bytesOfJobs } from './batching/memory-limit.js';
import { FINGERPRINTS_TASK, FIRST_ESTIMATES_TASK, type QueueList } from './list-task.js';
import { listDiffers } from './refusals.js';

export interface CreationRequest {
  definition: QueueDefinition;
  startupSeconds: number;
  list: QueueList;
  idempotencyKey?: string;
}

export interface CreationResult {
  queue: Queue;
  /**
   * A queue is `found` if its suite and build had one already, and `replayed` if the idempotency key was used before.
   */
  outcome: 'created' | 'found' | 'replayed';
}

export class QueueCreator {
  constructor(
    private readonly db: Database,
    private readonly threads: ThreadPool,
    private readonly suites: Suites,
  ) {}

  async createOrFind(
    request: CreationRequest,
    reserve: Reserve,
    signal: AbortSignal,
  ): Promise<CreationResult> {
    const { definition, startupSeconds, list, idempotencyKey: key } = request;
    const { owner, suite, build, backups, leaseSeconds, retries, maxFailures, machines } = definition;
    // The sizes are one string, so this counts characters.
    const textLength = list.names.reduce((sum, name) => sum + name.length, list.sizes.length);
    const fingerprints = await this.threads.offloadIf(
      textLength >= LONG_TEXT,
      FINGERPRINTS_TASK,
      list,
      signal,
    );
    const significantFields = [
      fingerprints.whole,
      suite,
      build,
      backups,
      leaseSeconds,
      startupSeconds,
      machines,
      // Fingerprints are stored, so settings that release 1.2 lacked add nothing unless they are used.
      ...(retries > 0 || maxFailures !== null ? [retries, maxFailures] : []),
    ];
    const idempotency =
      key === undefined ? null : { key: bareKey(key), fingerprint: fingerprint(...significantFields) };

    // The loop repeats if another request stores the same build or key between the lookup and the insert, or
    // deletes the queue that was found.
    for (;;) {
      const earlier = await this.#find(request, fingerprints.names, idempotency, reserve);
      if (earlier) return earlier;
      const pastTimings = suite === null ? null : await this.suites.memoryOf({ owner, name: suite }, reserve);
      const input = { list, machines, startupSeconds, memory: pastTimings };
      const estimates = await this.threads.offloadIf(
        textLength + (pastTimings?.length ?? 0) >= LONG_TEXT,
        FIRST_ESTIMATES_TASK,
        input,
        signal,
      );
      // Prisma copies a statement's parameters twice, and a character may take two bytes.
      reserve(4 * estimates.jobs.length);
      const id = await insertQueue(
        this.db,
        { ...definition, ...estimates, namesFingerprint: fingerprints.names, jobCount: list.names.length },
        idempotency,
      );
      const queue = id === null ? null : await findQueue(this.db, { id, owner });
      if (queue) return { queue, outcome: 'created' };
    }
  }

  /**
   * Looks for an existing queue by idempotency key, and then by build. It refuses the request if the key was used for a
   * different request, or if the build's queue has different job names. `names` is the fingerprint of the names.
   */
  async #find(
    { definition, list }: CreationRequest,
    names: string,
    idempotency: Idempotency | null,
    reserve: Reserve,
  ): Promise<CreationResult | null> {
    const { owner } = definition;
    if (idempotency) {
      const first = earlierUse(idempotency, [
        await findQueue(this.db, { owner, idempotencyKey: idempotency.key }),
      ]);
      if (first instanceof Refusal) throw first;
      if (first) return { queue: first, outcome: 'replayed' };
    }
    const buildKey = buildKeyOf(definition);
    const queue = buildKey === null ? null : await findQueue(this.db, { owner, buildKey });
    if (!queue) return null;
    if (queue.namesFingerprint === names) return { queue, outcome: 'found' };

    const stored = await readList(this.db, queue.id, queue.jobCount, (jobs) => reserve(bytesOfJobs(jobs)));
    // The queue has just been deleted, so the caller can create it anew.
    if (!stored) return null;
    const [storedNames, postedNames] = [new Set(stored.map(({ name }) => name)), new Set(list.names)];
    const added = list.names.filter((name) => !storedNames.has(name));
    const missing = [...storedNames].filter((name) => !postedNames.has(name));
    throw listDiffers(queue.id, added, missing);
  }
}
