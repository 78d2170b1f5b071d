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
  /** Whether the session ended with a last job at least as large as any other, which is called the promise. */
  promiseKept: boolean;
  createdAt: Date;
  closedAt: Date | null;
}

export interface Optimum {
  status: 'pending' | 'bounded' | 'optimal';
  /** Null until a search has stored a result. */
  best: BoundedSchedule | null;
  searching: boolean;
}

export interface SessionWithOptimum extends Session {
  /** Null while the session is open. */
  optimum: Optimum | null;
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
