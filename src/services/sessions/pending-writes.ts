// The submissions that wait to be written to one session, oldest first. `SessionWriter` keeps one such list for each
// busy session. A submission stays in it until it is answered, so a write that loses a race can simply be tried again.
import type { SnapshotRequest } from '../../db/queries/session-snapshots.js';
import { keyOf } from '../../db/row-key.js';
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import type { SessionRef } from '../../scheduling/session.js';
import { spellingsOf } from '../shared/idempotency-keys.js';
import { type Acceptance, type Outcome, rowCountOf, type Submission } from './submission.js';

interface WaitingSubmission {
  submission: Submission;
  resolve: (acceptance: Acceptance) => void;
  reject: (error: unknown) => void;
}

export class PendingWrites {
  readonly key: string;
  readonly #waiting: WaitingSubmission[] = [];

  constructor(readonly ref: SessionRef) {
    this.key = keyOf(ref);
  }

  get isEmpty(): boolean {
    return this.#waiting.length === 0;
  }

  /** The number of rows that the oldest submission writes. */
  get nextRowCount(): number {
    return rowCountOf(this.#waiting[0]!.submission);
  }

  /** The promise is settled by `answer` or `fail`. */
  add(submission: Submission): Promise<Acceptance> {
    return new Promise((resolve, reject) => this.#waiting.push({ submission, resolve, reject }));
  }

  /** As many of the oldest submissions as write at most `maxRows` rows in all, but at least one. */
  oldest(maxRows: number): Submission[] {
    const submissions: Submission[] = [];
    let rowCount = 0;
    for (const { submission } of this.#waiting) {
      rowCount += rowCountOf(submission);
      if (rowCount > maxRows && submissions.length > 0) break;
      submissions.push(submission);
    }
    return submissions;
  }

  /** What must be read for these submissions: the session, earlier uses of their keys, and the jobs that they resize. */
  snapshotRequestFor(submissions: readonly Submission[]): SnapshotRequest {
    const { id, owner } = this.ref;
    // A key may have been stored with or without quotes, so both spellings are looked for.
    const keys = submissions.flatMap((each) =>
      each.kind === 'post' && each.idempotency ? spellingsOf(each.idempotency.key) : [],
    );
    const seqs = submissions.flatMap((each) => (each.kind === 'sizes' ? [...each.sizes.keys()] : []));
    // A number beyond these limits cannot be a job's `seq`, and might not fit Postgres's integers.
    return { id, owner, keys, seqs: seqs.filter((seq) => seq >= 1 && seq <= LIMITS.sessionJobs) };
  }

  /** Answers the oldest submissions, one for each outcome. */
  answer(outcomes: readonly Outcome[]): void {
    this.#waiting.splice(0, outcomes.length).forEach(({ resolve, reject }, i) => {
      const outcome = outcomes[i]!;
      if (outcome instanceof Refusal) reject(outcome);
      else resolve(outcome);
    });
  }

  /** Fails the `count` oldest submissions. */
  fail(count: number, error: unknown): void {
    for (const { reject } of this.#waiting.splice(0, count)) reject(error);
  }
}
