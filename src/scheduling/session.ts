// A session and its jobs, as every layer knows them.
import type { Decimal } from './decimal.js';
import type { Enclosure } from './enclosure.js';
import type { PolicyName } from './policies/index.js';
import type { Work } from './rules.js';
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

export interface Job {
  seq: number;
  name: string | null;
  size: Decimal;
  last: boolean;
  machine: number;
  /** The work on its machine, this job included. */
  ownWork: Decimal;
  /** The same for both of two machines. Null on more, so that a job does not grow with them. */
  allWork: Work | null;
}

export type NewJob = Pick<Job, 'size' | 'name' | 'last'>;

export interface Optimum {
  status: 'pending' | 'bounded' | 'optimal';
  /** Null until a first search has reported. */
  best: Enclosure | null;
  searching: boolean;
}

export interface SessionWithOptimum extends Session {
  /** Null while the session is open. */
  optimum: Optimum | null;
}

/** The best schedule as users see it. A pending search may have stored one, but that is not shown yet. */
export function reportedBest({ optimum }: SessionWithOptimum): Enclosure | null {
  return optimum && optimum.status !== 'pending' ? optimum.best : null;
}

export interface Idempotency {
  key: string;
  /** A hash of what the request means, whatever its spelling. */
  fingerprint: string;
}

export interface JobKey extends Idempotency {
  firstSeq: number;
  jobCount: number;
  /** Of a key that is about to be stored, which is refused if either spelling is there. */
  otherSpelling?: string;
}
