import type { Decimal } from './decimal.js';
import type { Work } from './model.js';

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
