import type { Decimal } from './decimal.js';
import type { Work } from './model.js';

/** What chose a job's machine: the session's policy, the client's pin, or the absence of every machine but that one. */
export type PlacedBy = 'policy' | 'pin' | 'absence';

/** A job of a session, once it has been placed. Only its `actualSize` ever changes. */
export interface Job {
  /** Its place in the session, from 1. */
  seq: number;
  name: string | null;
  /** The size that it was posted with. */
  size: Decimal;
  /** The size that it turned out to have, once the client has reported that. */
  actualSize: Decimal | null;
  last: boolean;
  /** The index of the machine that it was given. */
  machine: number;
  placedBy: PlacedBy;
  /** The total size on its machine when it had been placed. */
  ownWork: Decimal;
  /**
   * The same for every machine. On more than two, that would make stored jobs large, so it is kept only where a
   * correction may have come just before the job. If it is null, it follows from the sizes posted since it was last kept.
   */
  allWork: Work | null;
}

export interface NewJob extends Pick<Job, 'size' | 'name' | 'last'> {
  /** The name of the machine that the job is pinned to, if the policy is not to choose. */
  pin?: string;
}

/** The size with which a job counts in its machine's load, and in the optimum. */
export const countedSize = ({ size, actualSize }: Job): Decimal => actualSize ?? size;
