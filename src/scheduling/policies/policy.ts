import type { Objective, Rules, Side } from '../rules.js';

/** What a policy sees when a job arrives, in the paper's notation. All amounts are in ticks. */
export interface Arrival {
  /** The load of the slow machine. */
  m1: bigint;
  /** The load of the fast machine. */
  m2: bigint;
  /** The job's time on the fast machine. */
  p: bigint;
  /** The job's time on the slow machine. */
  sp: bigint;
  last: boolean;
}

export interface Guarantee {
  ratio: number;
  /** Whether the ratio holds only when the last job is the largest. */
  needsPromise: boolean;
}

export interface Policy {
  objectives: readonly Objective[];
  usesAlpha: boolean;
  choose: (rules: Rules, arrival: Arrival) => Side;
  guarantee: (rules: Rules) => Guarantee;
}
