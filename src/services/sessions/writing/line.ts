import type { Wanted } from '../../../db/queries/session-snapshots.js';
import { Refusal } from '../../../refusal.js';
import type { SessionRef } from '../../../scheduling/session.js';
import { spellingsOf } from '../../shared/idempotency-keys.js';
import type { Acceptance, Submission, Verdict } from '../job-placer.js';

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
  wanted(submissions: readonly Submission[]): Wanted {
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
