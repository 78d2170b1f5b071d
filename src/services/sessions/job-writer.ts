import { setImmediate as nextTurn } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';
import { LIMITS } from '../../limits.js';
import { overloaded, Refusal } from '../../refusal.js';
import type { Session, SessionRef } from '../../scheduling/session.js';
import {
  type Acceptance,
  Decisions,
  JOBS_PER_STATEMENT,
  type Submission,
  type Verdict,
} from './job-placer.js';
import { LRUCache } from 'lru-cache';
import type { Database, Sql } from '../../db/database.js';
import type { Metrics } from '../../metrics.js';
import { lockSession, readSnapshots, type SnapshotRequest } from '../../db/queries/session-snapshots.js';
import { spellingsOf } from '../shared/idempotency-keys.js';
import { type Change, storeJobs } from '../../db/queries/store-jobs.js';
import { sessionNotFound } from './refusals.js';

const MAX_WAITING_SUBMISSIONS = 10_000;
/** More than the eight large uploads that are let in at once, which have waited their turn already. */
const MAX_WAITING_BATCH_JOBS = 10 * LIMITS.listJobs;

/** A larger batch would slow the others in a group, so it gets a transaction of its own. */
const MAX_JOBS_TO_SHARE = 200;

/**
 * Group commit. While one write is in flight, arrivals wait, and the next write takes them all.
 * There is no timer, so a lone request is written at once. A line is in one write at a time.
 */
export class Writer {
  readonly #lines = new Map<string, Line>();
  readonly #readyForGroup = new Set<Line>();
  readonly #transactionSlot: LimitFunction;
  #writingGroups = false;
  #submissions = 0;
  #batchJobs = 0;

  constructor(private readonly context: WriteContext) {
    this.#transactionSlot = pLimit(Math.floor(context.db.poolSize / 2));
  }

  /** Resolves only once the jobs are committed. */
  async submit(ref: SessionRef, submission: Submission): Promise<Acceptance> {
    const extraJobs = submission.jobs.length - 1;
    if (this.#submissions >= MAX_WAITING_SUBMISSIONS) throw overloaded('jobs');
    if (this.#batchJobs + extraJobs > MAX_WAITING_BATCH_JOBS) throw overloaded('batches');

    const waiting = this.#lines.get(lineKey(ref));
    const line = waiting ?? new Line(ref);
    const accepted = line.join(submission);
    if (!waiting) {
      this.#lines.set(line.key, line);
      this.#schedule(line);
    }
    this.#submissions++;
    this.#batchJobs += extraJobs;
    try {
      return await accepted;
    } finally {
      this.#submissions--;
      this.#batchJobs -= extraJobs;
    }
  }

  #schedule(line: Line): void {
    if (line.isEmpty) {
      this.#lines.delete(line.key);
    } else if (line.nextSize > MAX_JOBS_TO_SHARE || this.context.contended.has(line.key)) {
      void this.#transactionSlot(() => writeLocked(this.context, line)).then(() => this.#schedule(line));
    } else {
      this.#readyForGroup.add(line);
      if (!this.#writingGroups) void this.#writeGroups();
    }
  }

  async #writeGroups(): Promise<void> {
    this.#writingGroups = true;
    while (this.#readyForGroup.size > 0) {
      await nextTurn(); // Lets the requests that arrived together join the same group.
      const members = this.#takeGroup();
      await writeGroup(this.context, members).catch((error: unknown) => this.#handleFailure(members, error));
      for (const { line } of members) this.#schedule(line);
    }
    this.#writingGroups = false;
  }

  #takeGroup(): Member[] {
    const members: Member[] = [];
    let room = JOBS_PER_STATEMENT;
    for (const line of this.#readyForGroup) {
      if (line.nextSize > room) break;
      const submissions = line.front(room);
      for (const { jobs } of submissions) room -= jobs.length;
      this.#readyForGroup.delete(line);
      members.push({ line, submissions });
    }
    return members;
  }

  /** An outage fails everyone. Any other error may be one session's, so each tries again by itself. */
  #handleFailure(members: Member[], error: unknown): void {
    for (const { line, submissions } of members) {
      if (error instanceof Refusal) line.fail(submissions.length, error);
      else this.context.contended.set(line.key, true);
    }
  }
}

const MAX_REMEMBERED = 10_000;
const MAX_REMEMBERED_MACHINES = 100_000;

/** What both ways of writing share. Its memories are hints: the database's guard has the last word. */
export class WriteContext {
  /** Open sessions as this replica last saw them, by line key. A good guess saves a read. */
  readonly guesses = new LRUCache<string, Session>({
    max: MAX_REMEMBERED,
    maxSize: MAX_REMEMBERED_MACHINES,
    sizeCalculation: ({ machines }) => machines.names.length,
  });
  /** The lines whose session another writer has just been found to be busy with. */
  readonly contended = new LRUCache<string, true>({ max: MAX_REMEMBERED, ttl: 500 });

  constructor(
    readonly db: Database,
    /** The search time for a session that a last job closes. */
    readonly searchMs: number,
    private readonly metrics: Metrics,
  ) {}

  remember(session: Session): void {
    if (session.closedAt) this.guesses.delete(lineKey(session));
    else this.guesses.set(lineKey(session), session);
  }

  countCommit(jobs: number): void {
    if (jobs === 0) return;
    this.metrics.jobs.inc(jobs);
    this.metrics.commitGroupSize.observe(jobs);
  }
}

interface Waiting extends Submission {
  resolve: (acceptance: Acceptance) => void;
  reject: (error: unknown) => void;
}

export const lineKey = ({ id, owner }: SessionRef): string => id + owner;

/** The submissions that wait for one session, oldest first. They stay in line until they are answered. */
export class Line {
  readonly key: string;
  readonly #waiting: Waiting[] = [];

  constructor(readonly ref: SessionRef) {
    this.key = lineKey(ref);
  }

  get isEmpty(): boolean {
    return this.#waiting.length === 0;
  }

  /** The number of jobs in the oldest submission. */
  get nextSize(): number {
    return this.#waiting[0]?.jobs.length ?? 0;
  }

  join({ jobs, idempotency }: Submission): Promise<Acceptance> {
    return new Promise((resolve, reject) => this.#waiting.push({ jobs, idempotency, resolve, reject }));
  }

  /** The oldest submissions that have at most `room` jobs between them, and always one. */
  front(room: number): Submission[] {
    const end = this.#waiting.findIndex(({ jobs }, i) => (room -= jobs.length) < 0 && i > 0);
    return this.#waiting.slice(0, end < 0 ? undefined : end);
  }

  /** What must be read to decide these submissions. */
  wanted(submissions: readonly Submission[]): SnapshotRequest {
    const { id, owner } = this.ref;
    return {
      id,
      owner,
      keys: submissions.flatMap(({ idempotency }) => (idempotency ? spellingsOf(idempotency.key) : [])),
    };
  }

  answer(verdicts: readonly Verdict[]): void {
    this.#waiting.splice(0, verdicts.length).forEach(({ resolve, reject }, i) => {
      const verdict = verdicts[i]!;
      if (verdict instanceof Refusal) reject(verdict);
      else resolve(verdict);
    });
  }

  fail(count: number, error: unknown): void {
    for (const { reject } of this.#waiting.splice(0, count)) reject(error);
  }
}

export interface Member {
  line: Line;
  submissions: Submission[];
}

interface Plan {
  line: Line;
  verdicts: Verdict[];
  change?: Change;
  guessed: boolean;
}

/**
 * Decides the submissions of many sessions and commits them in one statement, with no lock held between
 * round trips. Whatever it cannot settle stays in line: after a wrong guess the session is read next
 * time, and after a lost race it is written under a lock.
 */
export async function writeGroup(context: WriteContext, members: Member[]): Promise<void> {
  const plans = await plan(context, members);
  const changes = plans.flatMap(({ change }) => change ?? []);
  const stored = changes.length > 0 ? await storeJobs(context.db, changes, context.searchMs) : null;

  let jobCount = 0;
  for (const { line, verdicts, change, guessed } of plans) {
    if (!change || stored?.has(line.ref.id)) {
      jobCount += change?.jobs.length ?? 0;
      if (change) context.remember(change.session);
      line.answer(verdicts);
    } else if (guessed) context.guesses.delete(line.key);
    else context.contended.set(line.key, true);
  }
  context.countCommit(jobCount);
}

async function plan(context: WriteContext, members: Member[]): Promise<Plan[]> {
  const plans: Plan[] = [];
  const unknown: Member[] = [];
  for (const member of members) {
    const session = context.guesses.get(member.line.key);
    const guess =
      session && decide(member.line, new Decisions({ session, keys: [] }, member.submissions), true);
    // A refusal passes no guard, and might be the repeat of a stored key, so it must rest on a read.
    if (guess && !guess.verdicts.some((verdict) => verdict instanceof Refusal)) plans.push(guess);
    else unknown.push(member);
  }
  if (unknown.length === 0) return plans;

  const snapshots = await readSnapshots(
    context.db,
    unknown.map(({ line, submissions }) => line.wanted(submissions)),
  );
  unknown.forEach(({ line, submissions }, i) => {
    const snapshot = snapshots[i];
    if (snapshot) plans.push(decide(line, new Decisions(snapshot, submissions), false));
    else plans.push({ line, verdicts: submissions.map(() => sessionNotFound(line.ref.id)), guessed: false });
  });
  return plans;
}

function decide(line: Line, decisions: Decisions, guessed: boolean): Plan {
  const [change] = Array.from(decisions.changes());
  return { line, verdicts: decisions.verdicts, change, guessed };
}

/**
 * Writes one session in a transaction, under its row lock. Postgres hands that lock on in turn, so no
 * replica starves, and a large batch can go in pieces and still be all or nothing.
 */
export async function writeLocked(context: WriteContext, line: Line): Promise<void> {
  let submissions = line.front(JOBS_PER_STATEMENT);
  try {
    const { decisions, jobCount } = await context.db.transaction(async (transaction) => {
      const session = await lockSession(transaction, line.ref);
      if (!session) throw sessionNotFound(line.ref.id);
      submissions = line.front(JOBS_PER_STATEMENT); // More have arrived during the wait for the lock.

      // Only a new statement sees the keys that were stored during that wait.
      const wanted = line.wanted(submissions);
      const [snapshot] = wanted.keys.length > 0 ? await readSnapshots(transaction, [wanted]) : [];
      const decided = new Decisions(snapshot ?? { session, keys: [] }, submissions);
      return { decisions: decided, jobCount: await storeAll(transaction, decided, context.searchMs) };
    });
    context.remember(decisions.session);
    context.countCommit(jobCount);
    line.answer(decisions.verdicts);
  } catch (error) {
    line.fail(submissions.length, error);
  }
}

/** Decides each piece while Postgres stores the one before. Returns the number of jobs. */
async function storeAll(transaction: Sql, decisions: Decisions, searchMs: number): Promise<number> {
  const changes = decisions.changes();
  let jobCount = 0;
  for (let next = changes.next(); !next.done;) {
    const change = next.value;
    const storing = storeJobs(transaction, [change], searchMs);
    next = changes.next();
    if ((await storing).size === 0) throw new Error(`Session ${change.session.id} changed under its lock`);
    jobCount += change.jobs.length;
  }
  return jobCount;
}
