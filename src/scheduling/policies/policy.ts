// What every policy provides. A policy picks a machine for each job as it arrives, knowing only the jobs so far and
// whether this one is the last. Its *ratio* on a stream is how many times worse its schedule is than the optimum.
import type { Loads } from '../loads.js';
import type { Objective, SchedulingModel } from '../model.js';
import type { Placement, PlacementAmongMany } from './explanation.js';

/** Returns the index of the machine for an arriving job. */
export type Chooser = (loads: Loads, size: bigint, last: boolean) => number;

/** How well a policy does on given machines, and with which parameters. */
export interface PolicyProfile {
  /** The proved worst ratio. */
  guarantee: number;
  /** Whether `guarantee` holds only if the user keeps the promise that the last job is the largest. */
  needsPromise: boolean;
  /** The ratio on a long stream of small jobs. */
  typical: number;
  /**
   * The largest share of the work that the fastest machine may hold before the last job, if there is such a cap.
   * The cap keeps room on that machine for a large last job.
   */
  share?: number;
  /** The parameter α of Epstein and Ye's algorithm. The higher it is, the more work goes to the fast machine. */
  alpha?: number;
  /** Set if the policy would leave one of these machines idle. It says what to choose instead. */
  warning?: string;
}

export interface Policy {
  /** How the policy chooses, in one or two sentences, as the API, Swagger UI and the web page show it. */
  description: string;
  objectives: readonly Objective[];
  maxMachines: number;
  chooser: (model: SchedulingModel) => Chooser;
  profile: (model: SchedulingModel) => PolicyProfile;
  /** Says why a job went to its machine, with the numbers filled in. It is called only if there are two machines. */
  explain: (model: SchedulingModel, placement: Placement) => string;
  /** The same for three or more machines. A policy that serves only two has none. */
  explainAmongMany?: (model: SchedulingModel, placement: PlacementAmongMany) => string;
}
