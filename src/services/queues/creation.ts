// Every worker of a build posts the same request. One creates the queue, and the others find it.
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
import { Refusal } from '../../refusal.js';
import { LONG_TEXT, type ThreadPool } from '../../threads/thread-pool.js';
import { bareKey, earlierUse } from '../shared/idempotency-keys.js';
import type { Suites } from '../suites/suites.js';
import { FINGERPRINTS, FIRST_ESTIMATES, type QueueList } from './list-task.js';
import { listDiffers } from './refusals.js';

export interface CreationRequest {
  definition: QueueDefinition;
  startupSeconds: number;
  list: QueueList;
  idempotencyKey?: string;
}

export interface CreationResult {
  queue: Queue;
  /** It was `found` by its build, or `replayed` by its idempotency key. */
  outcome: 'created' | 'found' | 'replayed';
}

export class QueueCreator {
  constructor(
    private readonly db: Database,
    private readonly threads: ThreadPool,
    private readonly suites: Suites,
  ) {}

  async createOrFind(request: CreationRequest, signal: AbortSignal): Promise<CreationResult> {
    const { definition, startupSeconds, list, idempotencyKey: key } = request;
    const { owner, suite, build, backups, leaseSeconds, machines } = definition;
    const length = list.names.reduce((sum, name) => sum + name.length, list.sizes.length);
    const fingerprints = await this.threads.runIf(length >= LONG_TEXT, FINGERPRINTS, list, signal);
    const significantFields = [
      fingerprints.whole,
      suite,
      build,
      backups,
      leaseSeconds,
      startupSeconds,
      machines,
    ];
    const idempotency =
      key === undefined ? null : { key: bareKey(key), fingerprint: fingerprint(...significantFields) };

    // It goes round again if another request stores the build or the key between the two calls.
    for (;;) {
      const earlier = await this.#find(request, fingerprints.names, idempotency);
      if (earlier) return earlier;
      const memory = suite === null ? null : await this.suites.memoryOf({ owner, name: suite });
      const input = { list, machines, startupSeconds, memory };
      const estimates = await this.threads.runIf(
        length + (memory?.length ?? 0) >= LONG_TEXT,
        FIRST_ESTIMATES,
        input,
        signal,
      );
      const id = await insertQueue(
        this.db,
        { ...definition, ...estimates, namesFingerprint: fingerprints.names, jobCount: list.names.length },
        idempotency,
      );
      const queue = id === null ? null : await findQueue(this.db, { id, owner });
      if (queue) return { queue, outcome: 'created' };
    }
  }

  async #find(
    { definition, list }: CreationRequest,
    names: string,
    idempotency: Idempotency | null,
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

    const stored = await readList(this.db, queue.id, queue.jobCount);
    if (!stored) return null;
    const missing = new Set(stored.map(({ name }) => name));
    const added = list.names.filter((name) => !missing.delete(name));
    throw listDiffers(queue.id, added, [...missing]);
  }
}
