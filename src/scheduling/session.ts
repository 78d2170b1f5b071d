// A session is one stream of jobs on a set of machines. These are its types, which the database, the services and the
// routes share.
import type { Idempotency } from '../fingerprint.js';
import type { BoundedSchedule } from './bounded-schedule.js';
import type { PolicyName } from './policies/index.js';
import type { Machines } from './setup.js';
import type { Tally } from './online-scheduler.js';

/** Identifies a session for one caller. A session of another owner is treated as if it did not exist. */
export interface SessionRef {
  id: string;
  owner: string;
}

export interface Session extends SessionRef {
  name: string | null;
  policy: PolicyName;
  /** Whether a last job is refused unless it is the largest. */
  strict: boolean;
  machines: Machines;
  tally: Tally;
  /** Whether the session ended with a last job posted at least as large as any other, which is called the promise. */
  promiseKept: boolean;
  /** Whether any of its jobs has an actual size. */
  hasActualSizes: boolean;
  /** How many requests have changed an actual size, or a machine's availability. */
  revision: number;
  /**
   * A random id that every write replaces, by which the database knows whether a writer's copy is current. A counter
   * could come back to the same value after a restore or a failover. Null before the first write that sets one.
   */
  writeId: string | null;
  createdAt: Date;
  closedAt: Date | null;
}

export interface Optimum {
  status: 'pending' | 'bounded' | 'optimal';
  /** Null until a search has stored a result. */
  best: BoundedSchedule | null;
  searching: boolean;
  /** It starts at 1, and the database raises it with every change to the fields above. */
  version: number;
}

/** The optimum of a session whose search has not ended yet. */
export const PENDING_OPTIMUM: Optimum = { status: 'pending', best: null, searching: true, version: 1 };

export interface SessionWithOptimum extends Session {
  /** Null while the session is open. */
  optimum: Optimum | null;
}

/**
 * The `version` of the API. It grows with every change, because a new job raises the first term, a correction the second,
 * and the close or a new result the third. It plays no part in guarding writes, which is the job of `writeId`.
 */
export function versionOf({ tally, revision, optimum }: SessionWithOptimum): number {
  return tally.jobCount + revision + (optimum?.version ?? 0);
}

/**
 * The best schedule to show. While the status is `pending`, a first quick search may have stored one that is not shown.
 */
export function reportedBest({ optimum }: SessionWithOptimum): BoundedSchedule | null {
  return optimum && optimum.status !== 'pending' ? optimum.best : null;
}

/** A stored idempotency key, with the jobs that its request stored. */
export interface JobKey extends Idempotency {
  firstSeq: number;
  jobCount: number;
  /**
   * The same key with or without quotes. Only a key that is about to be stored has it, so that the database can check
   * both.
   */
  otherSpelling?: string;
}
