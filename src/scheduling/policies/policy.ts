import type { Loads } from '../loads.js';
import type { Objective, Rules } from '../rules.js';

/** Names the machine for an arriving job. */
export type Chooser = (loads: Loads, size: bigint, last: boolean) => number;

/** What a policy offers on given machines. */
export interface Terms {
  /** The proved worst ratio. */
  guarantee: number;
  /** Whether that holds only when the last job is the largest. */
  needsPromise: boolean;
  /** The ratio on a long stream of small jobs. */
  typical: number;
  /** The most of the work that the fastest machine may hold before the last job, where that is capped. */
  share?: number;
  /** The paper's α, where the rule uses it. */
  alpha?: number;
}

export interface Policy {
  objectives: readonly Objective[];
  mostMachines: number;
  chooser: (rules: Rules) => Chooser;
  terms: (rules: Rules) => Terms;
}
