// Creating, reading, listing and deleting sessions.
import type { Database } from '../../db/database.js';
import { deleteSession } from '../../db/queries/deletions.js';
import {
  findSession,
  findSessionByKey,
  findSessions,
  insertSession,
  listSessionSizes,
  type SessionFilter,
  type SessionSize,
} from '../../db/queries/sessions.js';
import type { Idempotency } from '../../fingerprint.js';
import { Refusal } from '../../refusal.js';
import type { Session, SessionRef, SessionWithOptimum } from '../../scheduling/session.js';
import { emptyTally } from '../../scheduling/online-scheduler.js';
import { bareKey, earlierUse, spellingsOf } from '../shared/idempotency-keys.js';
import { readInPages } from '../shared/paging.js';
import { sessionNotFound } from './refusals.js';

export type NewSession = Pick<Session, 'owner' | 'name' | 'policy' | 'strict' | 'machines'>;

/**
 * A list is read in parts, because turning many rows into objects at once holds up other requests. A row grows with its
 * machines, so a part is limited by their number too.
 */
const SESSIONS_PER_READ = 250;
const MACHINES_PER_READ = 1024;

export class Sessions {
  constructor(private readonly db: Database) {}

  /** A request with a known idempotency key gets that session again, as it was when it was created. */
  async create(
    input: NewSession,
    idempotency: Idempotency | null,
  ): Promise<{ session: Session; replayed: boolean }> {
    const start = { tally: emptyTally(input.machines.model), promiseKept: false, closedAt: null };

    // The key is stored without quotes, so that the unique index also catches a race between its two spellings.
    const toStore = idempotency && { ...idempotency, key: bareKey(idempotency.key) };

    // The loop repeats if another request stores the same key between the read and the insert.
    for (;;) {
      const first = idempotency && (await this.#createdWith(input.owner, idempotency));
      if (first) return { session: { ...first, ...start }, replayed: true };
      const session = await insertSession(this.db, { ...input, ...start, createdAt: new Date() }, toStore);
      if (session) return { session, replayed: false };
    }
  }

  async #createdWith(owner: string, idempotency: Idempotency): Promise<Session | null> {
    const lookups = spellingsOf(idempotency.key).map((key) => findSessionByKey(this.db, owner, key));
    const first = earlierUse(idempotency, await Promise.all(lookups));
    if (first instanceof Refusal) throw first;
    return first?.session ?? null;
  }

  async get(ref: SessionRef): Promise<SessionWithOptimum> {
    const session = await findSession(this.db, ref);
    if (!session) throw sessionNotFound(ref.id);
    return session;
  }

  /** Up to `count` sessions, newest first, a few at a time. */
  async *list(filter: SessionFilter, count: number): AsyncGenerator<SessionWithOptimum[]> {
    const pages = readInPages<SessionSize>(Infinity, Math.min(SESSIONS_PER_READ, count), (take, previous) =>
      listSessionSizes(this.db, { ...filter, olderThan: previous?.id ?? filter.olderThan }, take),
    );
    for await (const sizes of pages) {
      for (const ids of idsByRead(sizes)) {
        // A session that was closed or deleted since it was listed may be missing here, and does not count.
        const part = await findSessions(this.db, filter, ids);
        yield part.slice(0, count);
        count -= part.length;
        if (count <= 0) return;
      }
    }
  }

  async delete(ref: SessionRef): Promise<void> {
    if (!(await deleteSession(this.db, ref))) throw sessionNotFound(ref.id);
  }
}

/** Cuts a list of sessions into parts of about `MACHINES_PER_READ` machines. */
function* idsByRead(sizes: SessionSize[]): Generator<string[]> {
  let ids: string[] = [];
  let machines = 0;
  for (const { id, machineCount } of sizes) {
    ids.push(id);
    machines += machineCount;
    if (machines < MACHINES_PER_READ) continue;
    yield ids;
    [ids, machines] = [[], 0];
  }
  if (ids.length > 0) yield ids;
}
