// Creating, reading, following, listing and deleting sessions.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Database } from '../../db/database.js';
import { deleteSession } from '../../db/queries/deletions.js';
import {
  findSession,
  findSessionByKey,
  findSessions,
  countOpenSessions,
  insertSession,
  listSessionSizes,
  readSessionVersions,
  type SessionFilter,
  type SessionSize,
} from '../../db/queries/sessions.js';
import { keyOf } from '../../db/row-key.js';
import type { Idempotency } from '../../fingerprint.js';
import { Refusal } from '../../refusal.js';
import {
  type Session,
  type SessionRef,
  type SessionWithOptimum,
  versionOf,
} from '../../scheduling/session.js';
import { emptyTally } from '../../scheduling/online-scheduler.js';
import { bareKey, earlierUse, spellingsOf } from '../shared/idempotency-keys.js';
import type { LongPolls } from '../shared/long-polls.js';
import { readInPages } from '../shared/paging.js';
import { VersionPoller } from '../shared/version-poller.js';
import { sessionNotFound } from './refusals.js';

export type NewSession = Pick<Session, 'owner' | 'name' | 'policy' | 'strict' | 'machines'>;

/**
 * A list is read in parts, because turning many rows into objects at once holds up other requests. A row grows with its
 * machines, so a part is limited by their number too.
 */
const SESSIONS_PER_READ = 250;
const MACHINES_PER_READ = 1024;

export class Sessions {
  readonly #poller: VersionPoller;
  /** The reads that will start in the next turn of the event loop, by `keyOf`. */
  readonly #nextReads = new Map<string, Promise<SessionWithOptimum | null>>();

  constructor(
    private readonly db: Database,
    private readonly longPolls: LongPolls,
  ) {
    this.#poller = new VersionPoller((ids) => readSessionVersions(db, ids));
  }

  /** A request with a known idempotency key gets that session again, as it was when it was created. */
  async create(
    input: NewSession,
    idempotency: Idempotency | null,
  ): Promise<{ session: Session; replayed: boolean }> {
    const start = {
      tally: emptyTally(input.machines.model),
      promiseKept: false,
      hasActualSizes: false,
      revision: 0,
      writeId: null,
      closedAt: null,
    };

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
    const session = await (this.#nextReads.get(keyOf(ref)) ?? this.#readInNextTurn(ref));
    if (!session) throw sessionNotFound(ref.id);
    return session;
  }

  /**
   * One change may wake a thousand followers of a session, which then share this read. Nobody joins a read that has
   * already started, since it might miss what that client has just written.
   */
  #readInNextTurn(ref: SessionRef): Promise<SessionWithOptimum | null> {
    const read = nextTurn().then(() => {
      this.#nextReads.delete(keyOf(ref));
      return findSession(this.db, ref);
    });
    this.#nextReads.set(keyOf(ref), read);
    return read;
  }

  /** Returns the session as soon as its version is above `after`, or as it is after `seconds`. */
  async follow(
    ref: SessionRef,
    after: number,
    seconds: number,
    signal?: AbortSignal,
  ): Promise<SessionWithOptimum> {
    this.longPolls.requireRoomForFollower();
    return this.waitFor(ref, (session) => versionOf(session) > after, seconds, signal);
  }

  /** Returns the session as soon as `isReady` holds for it, or as it is after `seconds`. */
  waitFor(
    ref: SessionRef,
    isReady: (session: SessionWithOptimum) => boolean,
    seconds: number,
    signal?: AbortSignal,
  ): Promise<SessionWithOptimum> {
    return this.longPolls.wait(ref.id, seconds, {
      read: () => this.get(ref),
      isReady,
      watch: (session, onChange) => this.#poller.watch({ id: ref.id, version: versionOf(session), onChange }),
      signal,
    });
  }

  countOpen(): Promise<number> {
    return countOpenSessions(this.db);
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
