// A *submission* is one request to change a session, which is stored whole or not at all. Every kind takes the same
// path: it waits in `PendingWrites`, `SessionEditor` works out what it comes to, and `SessionWriter` commits that.
import type { Idempotency } from '../../fingerprint.js';
import type { Refusal } from '../../refusal.js';
import type { Decimal } from '../../scheduling/decimal.js';
import type { Job, NewJob } from '../../scheduling/job.js';
import type { JobKey, Session } from '../../scheduling/session.js';

/** One job or a batch. Only the final job may be marked last. */
export interface Post {
  kind: 'post';
  jobs: readonly NewJob[];
  idempotency: Idempotency | null;
}

export interface SizeReport {
  kind: 'sizes';
  /** Each actual size by its job's `seq`. */
  sizes: ReadonlyMap<number, Decimal>;
}

export interface AvailabilityReport {
  kind: 'availability';
  /** The machine's name. */
  machine: string;
  available: boolean;
}

export type Submission = Post | SizeReport | AvailabilityReport;

export interface Acceptance {
  /** The session as the submission left it. */
  session: Session;
  /** The jobs that were placed, or whose sizes were reported. */
  jobs: Job[];
  /** For a repeated post, which places no jobs: the earlier request with the same idempotency key. */
  replayOf?: JobKey;
}

export type Outcome = Acceptance | Refusal;

/** How many rows a submission writes at most, which is the measure of its cost. */
export function rowCountOf(submission: Submission): number {
  if (submission.kind === 'post') return submission.jobs.length;
  return submission.kind === 'sizes' ? submission.sizes.size : 1;
}
