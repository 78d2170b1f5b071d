// The posts that wait to be written to one session, oldest first. `SessionWriter` keeps one such list for each busy session.
// A submission stays in the list until it is answered, so a write that loses a race can simply be tried again.
import type { SnapshotRequest } from '../../db/queries/session-snapshots.js';
import { Refusal } from '../../refusal.js';
import type { SessionRef } from '../../scheduling/session.js';
import { spellingsOf } from '../shared/idempotency-keys.js';
import type { Acceptance, Outcome, Submission } from './session-editor.js';

interface WaitingSubmission extends Submission {
  resolve: (acceptance: Acceptance) => void;
  reject: (error: unknown) => void;
}

/** The owner is part of the key, so that one owner's request never reaches another's session through a cache. */
export const keyOf = ({ id, owner }: SessionRef): string => id + owner;

export class PendingWrites {
  readonly key: string;
  readonly #waiting: WaitingSubmission[] = [];

  constructor(readonly ref: SessionRef) {
    this.key = keyOf(ref);
  }

  get isEmpty(): boolean {
    return this.#waiting.length === 0;
  }

  /** The number of jobs in the oldest submission. */
  get nextJobCount(): number {
    return this.#waiting[0]?.jobs.length ?? 0;
  }

  /** The promise is settled by `answer` or `fail`. */
  add({ jobs, idempotency }: Submission): Promise<Acceptance> {
    return new Promise((resolve, reject) => this.#waiting.push({ jobs, idempotency, resolve, reject }));
  }

  /** As many of the oldest submissions as have at most `maxJobs` jobs in all, but at least one. */
  oldest(maxJobs: number): Submission[] {
    let jobCount = 0;
    const end = this.#waiting.findIndex(({ jobs }, i) => (jobCount += jobs.length) > maxJobs && i > 0);
    return this.#waiting.slice(0, end < 0 ? undefined : end);
  }

  /** What must be read to place these submissions: the session, and any earlier use of their idempotency keys. */
  snapshotRequestFor(submissions: readonly Submission[]): SnapshotRequest {
    const { id, owner } = this.ref;
    const keys = submissions.flatMap(({ idempotency }) => (idempotency ? spellingsOf(idempotency.key) : []));
    return { id, owner, keys };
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
