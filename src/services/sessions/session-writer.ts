// Stores the changes to sessions by group commit. While one write is in flight, new requests wait, and the next write
// stores them all in one statement. There is no timer, so a lone request is written at once.
//
// Such a request is a *submission* (submission.ts). Each session's submissions wait in order in its `PendingWrites`,
// and are answered only after their commit. They are written in one of two ways:
//
// 1. In a group with other sessions, optimistically. They are applied to this replica's cached copy of the
//    session, with no lock, and the database stores them only if the session has not changed since. If it has, the
//    copy is dropped, and the submissions are tried again with a fresh read.
// 2. Alone, in a transaction that holds the session's row lock. This is for a large batch, and for a session that
//    changed even after a fresh read, because another replica is writing to it. Postgres grants the lock in turn, so
//    no replica starves.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import pLimit, { type LimitFunction } from 'p-limit';
import type { Database, Sql } from '../../db/database.js';
import { lockSession, readSnapshots, type Snapshot } from '../../db/queries/session-snapshots.js';
import { type SessionChange, storeChanges } from '../../db/queries/store-changes.js';
import { keyOf } from '../../db/row-key.js';
import { HEAP_BYTES } from '../../heap.js';
import { LIMITS } from '../../limits.js';
import type { Metrics } from '../../metrics.js';
import { overloaded, Refusal } from '../../refusal.js';
import type { Session, SessionRef } from '../../scheduling/session.js';
import { PendingWrites } from './pending-writes.js';
import { sessionNotFound } from './refusals.js';
import { ROWS_PER_STATEMENT, SessionEditor } from './session-editor.js';
import { type Acceptance, type Outcome, rowCountOf, type Submission } from './submission.js';

/** Beyond this many waiting submissions, a request gets a 503. More would cost memory and lengthen every wait. */
const MAX_WAITING_SUBMISSIONS = 10_000;
/**
 * The same for the rows of waiting batches. It exceeds the large uploads that the HTTP layer admits at once, and matters
 * when their clients leave.
 */
const MAX_WAITING_BATCH_ROWS = Math.min(10 * LIMITS.listJobs, Math.max(LIMITS.listJobs, HEAP_BYTES / 2000));

/** A batch with more rows is written alone. Raising this lets a batch delay the other sessions in its group. */
const MAX_BATCH_ROWS_IN_GROUP = 200;

/** Raising these two keeps more sessions cached, which saves reads and costs memory. */
const MAX_CACHED_SESSIONS = 10_000;
const MAX_CACHED_BYTES = Math.floor(HEAP_BYTES / 32);

/** An estimate of the memory that a cached session takes. */
const bytesOf = ({ machines }: Session): number =>
  machines.names.reduce((sum, name) => sum + 500 + 2 * name.length, 2000);

/** How long a session is written under its lock after a lost race. Raising it means fewer races, but more locks. */
const CONTENDED_FOR_MS = 500;

/** One session's part in a group. */
interface GroupEntry {
  pending: PendingWrites;
  submissions: Submission[];
}

/** What an entry's submissions come to, if the database accepts `change`. */
interface EditedEntry {
  pending: PendingWrites;
  outcomes: Outcome[];
  /** Missing if every submission is a repeat or is refused. */
  change?: SessionChange;
  isFromCache: boolean;
}

export class SessionWriter {
  /** The sessions that have submissions waiting, by `keyOf`. Each is in at most one write at a time. */
  readonly #pending = new Map<string, PendingWrites>();
  readonly #readyForGroup = new Set<PendingWrites>();
  /** Open sessions as this replica last saw them. A stale entry does no harm, since the database checks each write. */
  readonly #sessionCache = new LRUCache<string, Session>({
    max: MAX_CACHED_SESSIONS,
    maxSize: MAX_CACHED_BYTES,
    sizeCalculation: bytesOf,
  });
  /** The sessions that are written under their lock for now. */
  readonly #contended = new LRUCache<string, true>({ max: MAX_CACHED_SESSIONS, ttl: CONTENDED_FOR_MS });
  /** Transactions may wait for locks, so they get at most half of the connections. */
  readonly #limitTransactions: LimitFunction;
  #isWritingGroups = false;
  #waitingSubmissions = 0;
  #waitingBatchRows = 0;

  constructor(
    private readonly db: Database,
    /** How long to search for the optimum of a session that a last job closes. */
    private readonly searchMs: number,
    private readonly metrics: Metrics,
  ) {
    this.#limitTransactions = pLimit(Math.floor(db.poolSize / 2));
  }

  /** Resolves once the submission is committed. */
  async submit(ref: SessionRef, submission: Submission): Promise<Acceptance> {
    const batchRows = rowCountOf(submission) - 1;
    if (this.#waitingSubmissions >= MAX_WAITING_SUBMISSIONS) throw overloaded('jobs');
    if (this.#waitingBatchRows + batchRows > MAX_WAITING_BATCH_ROWS) throw overloaded('batches');

    const existing = this.#pending.get(keyOf(ref));
    const pending = existing ?? new PendingWrites(ref);
    const accepted = pending.add(submission);
    if (!existing) {
      this.#pending.set(pending.key, pending);
      this.#scheduleWrite(pending);
    }
    this.#waitingSubmissions++;
    this.#waitingBatchRows += batchRows;
    try {
      return await accepted;
    } finally {
      this.#waitingSubmissions--;
      this.#waitingBatchRows -= batchRows;
    }
  }

  /** Called for a session's first submission, and again after each write, until none is left. */
  #scheduleWrite(pending: PendingWrites): void {
    if (pending.isEmpty) {
      this.#pending.delete(pending.key);
    } else if (pending.nextRowCount > MAX_BATCH_ROWS_IN_GROUP || this.#contended.has(pending.key)) {
      void this.#limitTransactions(() => this.#writeLocked(pending)).then(() => this.#scheduleWrite(pending));
    } else {
      this.#readyForGroup.add(pending);
      if (!this.#isWritingGroups) void this.#writeGroups();
    }
  }

  async #writeGroups(): Promise<void> {
    this.#isWritingGroups = true;
    while (this.#readyForGroup.size > 0) {
      await nextTurn(); // This lets the requests that arrived together join the same group.
      const group = this.#takeGroup();
      await this.#writeGroup(group).catch((error: unknown) => this.#handleGroupFailure(group, error));
      for (const { pending } of group) this.#scheduleWrite(pending);
    }
    this.#isWritingGroups = false;
  }

  #takeGroup(): GroupEntry[] {
    const group: GroupEntry[] = [];
    let room = ROWS_PER_STATEMENT;
    for (const pending of this.#readyForGroup) {
      if (pending.nextRowCount > room) break;
      const submissions = pending.oldest(room);
      for (const submission of submissions) room -= rowCountOf(submission);
      this.#readyForGroup.delete(pending);
      group.push({ pending, submissions });
    }
    return group;
  }

  /** Applies the group's submissions and commits them in one statement. A session that was not stored keeps waiting. */
  async #writeGroup(group: GroupEntry[]): Promise<void> {
    const edited = await this.#editGroup(group);
    const changes = edited.flatMap(({ change }) => change ?? []);
    const storedIds = changes.length > 0 ? await storeChanges(this.db, changes, this.searchMs) : null;

    let jobCount = 0;
    for (const { pending, outcomes, change, isFromCache } of edited) {
      if (!change || storedIds?.has(pending.ref.id)) {
        jobCount += change?.newJobs.length ?? 0;
        if (change) this.#cache(change.after);
        pending.answer(outcomes);
      } else if (isFromCache) this.#sessionCache.delete(pending.key);
      else this.#contended.set(pending.key, true);
    }
    this.#countCommit(jobCount);
  }

  /** Uses the cached sessions where it can, and reads all the others in one statement. */
  async #editGroup(group: GroupEntry[]): Promise<EditedEntry[]> {
    const edited: EditedEntry[] = [];
    const toRead: GroupEntry[] = [];
    for (const entry of group) {
      const attempt = this.#editFromCache(entry);
      if (attempt) edited.push(attempt);
      else toRead.push(entry);
    }
    if (toRead.length === 0) return edited;

    const requests = toRead.map(({ pending, submissions }) => pending.snapshotRequestFor(submissions));
    const snapshots = await readSnapshots(this.db, requests);
    return [...edited, ...toRead.map((entry, i) => editEntry(entry, snapshots[i] ?? null, false))];
  }

  /**
   * Null if the session must be read. The cache may be stale, and has neither idempotency keys nor jobs, so it serves
   * only for outcomes that the database will check. Those are the posts that store something. A refusal stores nothing,
   * and nor does a report of a value that the cache already has.
   */
  #editFromCache(entry: GroupEntry): EditedEntry | null {
    const session = this.#sessionCache.get(entry.pending.key);
    if (!session || entry.submissions.some(({ kind }) => kind !== 'post')) return null;
    const attempt = editEntry(entry, { session, keys: [], jobs: [] }, true);
    return attempt.outcomes.some((outcome) => outcome instanceof Refusal) ? null : attempt;
  }

  /** An outage fails every submission. Any other error may be one session's, so each session tries again alone. */
  #handleGroupFailure(group: GroupEntry[], error: unknown): void {
    for (const { pending, submissions } of group) {
      if (error instanceof Refusal) pending.fail(submissions.length, error);
      else this.#contended.set(pending.key, true);
    }
  }

  /** Writes one session in a transaction, so that a large batch can go in several statements and still be atomic. */
  async #writeLocked(pending: PendingWrites): Promise<void> {
    let submissions = pending.oldest(ROWS_PER_STATEMENT);
    try {
      const { editor, jobCount } = await this.db.transaction(async (transaction) => {
        const session = await lockSession(transaction, pending.ref);
        if (!session) throw sessionNotFound(pending.ref.id);
        submissions = pending.oldest(ROWS_PER_STATEMENT); // More may have arrived during the wait for the lock.

        // Only a new statement sees the idempotency keys and the sizes that were stored during that wait.
        const request = pending.snapshotRequestFor(submissions);
        const needsMore = request.keys.length + request.seqs.length > 0;
        const [snapshot] = needsMore ? await readSnapshots(transaction, [request]) : [];
        const editor = new SessionEditor(snapshot ?? { session, keys: [], jobs: [] }, submissions);
        return { editor, jobCount: await this.#storeInPieces(transaction, editor) };
      });
      this.#cache(editor.session);
      this.#countCommit(jobCount);
      pending.answer(editor.outcomes);
    } catch (error) {
      pending.fail(submissions.length, error);
    }
  }

  /** Places each piece of a batch while Postgres stores the one before. Returns the number of jobs. */
  async #storeInPieces(transaction: Sql, editor: SessionEditor): Promise<number> {
    const changes = editor.changes();
    let jobCount = 0;
    for (let next = changes.next(); !next.done;) {
      const change = next.value;
      const storing = storeChanges(transaction, [change], this.searchMs);
      next = changes.next();
      if ((await storing).size === 0) throw new Error(`Session ${change.after.id} changed under its lock`);
      jobCount += change.newJobs.length;
    }
    return jobCount;
  }

  #cache(session: Session): void {
    if (session.closedAt) this.#sessionCache.delete(keyOf(session));
    else this.#sessionCache.set(keyOf(session), session);
  }

  #countCommit(jobCount: number): void {
    if (jobCount === 0) return;
    this.metrics.jobs.inc(jobCount);
    this.metrics.commitGroupSize.observe(jobCount);
  }
}

/** A null snapshot means that there is no such session. */
function editEntry(
  { pending, submissions }: GroupEntry,
  snapshot: Snapshot | null,
  isFromCache: boolean,
): EditedEntry {
  if (!snapshot)
    return { pending, outcomes: submissions.map(() => sessionNotFound(pending.ref.id)), isFromCache };
  const editor = new SessionEditor(snapshot, submissions);
  // A group's rows fit in one statement, so there is at most one change.
  const [change] = Array.from(editor.changes());
  return { pending, outcomes: editor.outcomes, change, isFromCache };
}
