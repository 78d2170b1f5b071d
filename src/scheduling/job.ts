import type { Decimal } from './decimal.js';
import type { Work } from './model.js';

/** A job of a session, once it has been placed. */
export interface Job {
  /** Its place in the session, from 1. */
  seq: number;
  name: string | null;
  size: Decimal;
  last: boolean;
  /** The index of the machine that it was given. */
  machine: number;
  /** The total size on its machine, this job included. */
  ownWork: Decimal;
  /** The total size on each of two machines, this job included. Null on more, to keep a stored job small. */
  allWork: Work | null;
}

export type NewJob = Pick<Job, 'size' | 'name' | 'last'>;
