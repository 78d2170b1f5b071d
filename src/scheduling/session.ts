// A session, as every layer knows it.
import type { Idempotency } from '../fingerprint.js';
import type { BoundedSchedule } from './bounded-schedule.js';
import type { PolicyName } from './policies/index.js';
import type { Machines } from './setup.js';
import type { Tally } from './tally.js';

/** Names a session for one caller. Another owner's session is as good as absent. */
export interface SessionRef {
  id: string;
  owner: string;
}

export interface Session extends SessionRef {
  name: string | null;
  policy: PolicyName;
  strict: boolean;
  machines: Machines;
  tally: Tally;
  promiseKept: boolean;
  createdAt: Date;
  closedAt: Date | null;
}

export interface Optimum {
  status: 'pending' | 'bounded' | 'optimal';
  /** Null until a first search has reported. */
  best: BoundedSchedule | null;
  searching: boolean;
}

export interface SessionWithOptimum extends Session {
  /** Null while the session is open. */
  optimum: Optimum | null;
}

/** The best schedule as users see it. A pending search may have stored one, but that is not shown yet. */
export function reportedBest({ optimum }: SessionWithOptimum): BoundedSchedule | null {
  return optimum && optimum.status !== 'pending' ? optimum.best : null;
}

export interface JobKey extends Idempotency {
  firstSeq: number;
  jobCount: number;
  /** Of a key that is about to be stored, which is refused if either spelling is there. */
  otherSpelling?: string;
}
