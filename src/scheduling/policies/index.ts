// The table of policies, and how one is run. A policy is a rule that picks a machine for each job as it arrives. To add
// one, write its file and add it to `POLICIES`.
import { Refusal } from '../../refusal.js';
import { Loads } from '../loads.js';
import { alphaRange } from '../paper/alpha-parameter.js';
import { modelFor, type SchedulingModel, type Work } from '../model.js';
import { alpha } from './alpha.js';
import { fastOnly } from './fast-only.js';
import { greedy } from './greedy.js';
import { guarded } from './guarded.js';
import type { Chooser, Policy } from './policy.js';
import { reserve } from './reserve.js';

/** Every list of policies in the API has this order. The first one that serves a model is the default for it. */
export const POLICIES = { alpha, guarded, greedy, 'fast-only': fastOnly, reserve } satisfies Record<
  string,
  Policy
>;

export type PolicyName = keyof typeof POLICIES;
export const POLICY_NAMES = Object.keys(POLICIES) as PolicyName[];

export function policiesFor({ objective, speeds }: SchedulingModel): PolicyName[] {
  return POLICY_NAMES.filter(
    (name) => POLICIES[name].objectives.includes(objective) && speeds.length <= POLICIES[name].maxMachines,
  );
}

/**
 * The policy that the user asked for, or the default. It is refused if it does not fit the machines or the settings.
 */
export function pickPolicy(
  model: SchedulingModel,
  wanted: { policy?: PolicyName; maxRatio?: unknown },
): PolicyName {
  const offered = policiesFor(model);
  const policy = wanted.policy ?? offered[0]!;
  if (wanted.maxRatio !== undefined && policy !== 'reserve') {
    throw new Refusal(
      'invalid_field',
      `maxRatio applies to policy "reserve", not "${policy}". Choose that, or leave it out.`,
    );
  }
  if (model.alpha !== null && policy !== 'alpha') {
    throw new Refusal(
      'invalid_field',
      `alpha applies to policy "alpha", not "${policy}". Choose that, with ${alphaRange(model)}, or leave it out.`,
    );
  }
  if (offered.includes(policy)) return policy;
  const { objective, speeds } = model;
  const unserved = POLICIES[policy].objectives.includes(objective) ? `${speeds.length} machines` : objective;
  throw new Refusal(
    'invalid_field',
    `policy "${policy}" does not serve ${unserved}. Choose one of ${offered.join(', ')}.`,
  );
}

/**
 * The policy's proved worst ratio to the optimum. Some proofs assume that the last job is the largest, which is called
 * the promise. The result is null if the promise was needed and was broken.
 */
export function guaranteeOf(policy: PolicyName, model: SchedulingModel, promiseKept: boolean): number | null {
  const { guarantee, needsPromise } = POLICIES[policy].profile(model);
  return needsPromise && !promiseKept ? null : guarantee;
}

/** Each write to a session starts a new `PolicyRun`. Making a chooser costs more than using it, so they are cached. */
const choosers = new WeakMap<SchedulingModel, Partial<Record<PolicyName, Chooser>>>();

function chooserFor(policy: PolicyName, model: SchedulingModel): Chooser {
  if (!choosers.has(model)) choosers.set(model, {});
  return (choosers.get(model)![policy] ??= POLICIES[policy].chooser(model));
}

/** How a policy chooses among some of the machines. It is given a model and loads that have only those machines. */
function chooserAmong(policy: PolicyName, model: SchedulingModel, machines: number[]): Chooser {
  if (machines.length <= 1) return () => machines[0]!;
  const theirs = (values: readonly bigint[]): bigint[] => machines.map((machine) => values[machine]!);
  const smaller = modelFor(model.objective, theirs(model.speeds), model);
  const choose = POLICIES[policy].chooser(smaller);
  return (loads, size, last) => machines[choose(new Loads(smaller, theirs(loads.work())), size, last)]!;
}

/**
 * One policy applied to one stream of jobs. Sessions, simulations and the adversary's games all place jobs through it.
 */
export class PolicyRun {
  readonly loads: Loads;
  #chooser: Chooser;

  constructor(
    readonly policy: PolicyName,
    private readonly model: SchedulingModel,
    work?: Work,
  ) {
    this.#chooser = chooserFor(policy, model);
    this.loads = new Loads(model, work);
  }

  /** Hides these machines from the policy, in place of any that were hidden before. */
  leaveOut(machines: readonly number[]): void {
    const { policy, model } = this;
    if (machines.length === 0) this.#chooser = chooserFor(policy, model);
    else {
      const others = [...model.speeds.keys()].filter((machine) => !machines.includes(machine));
      this.#chooser = chooserAmong(policy, model, others);
    }
  }

  /** The machine that the policy would give a job. */
  choose(size: bigint, last: boolean): number {
    return this.#chooser(this.loads, size, last);
  }

  /** Places a job and returns its machine. */
  assign(size: bigint, last: boolean): number {
    const machine = this.choose(size, last);
    this.loads.add(machine, size);
    return machine;
  }
}

/** Runs a whole stream through a policy. The final job counts as last. */
export function replay(
  policy: PolicyName,
  model: SchedulingModel,
  sizes: readonly bigint[],
): { assignment: Uint8Array; work: Work } {
  const run = new PolicyRun(policy, model);
  const assignment = Uint8Array.from(sizes, (size, i) => run.assign(size, i === sizes.length - 1));
  return { assignment, work: run.loads.work() };
}
