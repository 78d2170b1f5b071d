import { setImmediate as nextTurn } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';
import { LIMITS } from '../../limits.js';
import { overloaded, Refusal } from '../../refusal.js';
import type { SessionRef } from '../../scheduling/session.js';
import type { WriteContext } from './writing/context.js';
import { type Acceptance, JOBS_PER_STATEMENT, type Submission } from './job-placer.js';
import { Line, lineKey } from './writing/line.js';
import { type Member, writeGroup } from './writing/write-group.js';
import { writeLocked } from './writing/write-locked.js';

const MOST_WAITING_SUBMISSIONS = 10_000;
/** More than the eight large uploads that are let in at once, which have waited their turn already. */
const MOST_WAITING_BATCH_JOBS = 10 * LIMITS.listJobs;

/** A larger batch would slow the others in a group, so it gets a transaction of its own. */
const MOST_JOBS_TO_SHARE = 200;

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
    if (this.#submissions >= MOST_WAITING_SUBMISSIONS) throw overloaded('jobs');
    if (this.#batchJobs + extraJobs > MOST_WAITING_BATCH_JOBS) throw overloaded('batches');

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
    } else if (line.nextSize > MOST_JOBS_TO_SHARE || this.context.contended.has(line.key)) {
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
