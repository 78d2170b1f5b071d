import { Refusal } from '../../refusal.js';
import { Loads } from '../loads.js';
import { alphaRange } from '../paper/alpha-parameter.js';
import type { Rules, Work } from '../model.js';
import { alpha } from './alpha.js';
import { fastOnly } from './fast-only.js';
import { greedy } from './greedy.js';
import { guarded } from './guarded.js';
import type { Chooser, Policy } from './policy.js';
import { reserve } from './reserve.js';

/** In the order of every `policies` list. The first that serves some machines is their default. */
export const POLICIES = { alpha, guarded, greedy, 'fast-only': fastOnly, reserve } satisfies Record<
  string,
  Policy
>;

export type PolicyName = keyof typeof POLICIES;
export const POLICY_NAMES = Object.keys(POLICIES) as PolicyName[];

export function policiesFor({ objective, speeds }: Rules): PolicyName[] {
  return POLICY_NAMES.filter(
    (name) => POLICIES[name].objectives.includes(objective) && speeds.length <= POLICIES[name].mostMachines,
  );
}

/** The policy that was asked for, if it serves these rules, or else their default. */
export function pickPolicy(rules: Rules, wanted: { policy?: PolicyName; maxRatio?: unknown }): PolicyName {
  const offered = policiesFor(rules);
  const policy = wanted.policy ?? offered[0]!;
  if (wanted.maxRatio !== undefined && policy !== 'reserve') {
    throw new Refusal(
      'invalid_field',
      `maxRatio applies to policy "reserve", not "${policy}". Choose that, or leave it out.`,
    );
  }
  if (rules.alpha !== null && policy !== 'alpha') {
    throw new Refusal(
      'invalid_field',
      `alpha applies to policy "alpha", not "${policy}". Choose that, with ${alphaRange(rules)}, or leave it out.`,
    );
  }
  if (offered.includes(policy)) return policy;
  const { objective, speeds } = rules;
  const unserved = POLICIES[policy].objectives.includes(objective) ? `${speeds.length} machines` : objective;
  throw new Refusal(
    'invalid_field',
    `policy "${policy}" does not serve ${unserved}. Choose one of ${offered.join(', ')}.`,
  );
}

/** The policy's proved worst ratio on a stream, or null if the stream broke a promise that it needs. */
export function guaranteeOf(policy: PolicyName, rules: Rules, promiseKept: boolean): number | null {
  const { guarantee, needsPromise } = POLICIES[policy].terms(rules);
  return needsPromise && !promiseKept ? null : guarantee;
}

/** A session takes up its policies anew for each commit, and setting one up costs more than a decision. */
const choosers = new WeakMap<Rules, Partial<Record<PolicyName, Chooser>>>();

/** A policy at work on one stream: the one place where they meet, for sessions, simulations and adversaries alike. */
export class Dispatcher {
  readonly loads: Loads;
  readonly #choose: Chooser;

  constructor(
    readonly policy: PolicyName,
    rules: Rules,
    work?: Work,
  ) {
    if (!choosers.has(rules)) choosers.set(rules, {});
    this.#choose = choosers.get(rules)![policy] ??= POLICIES[policy].chooser(rules);
    this.loads = new Loads(rules, work);
  }

  /** Places a job and returns its machine. */
  assign(size: bigint, last: boolean): number {
    const machine = this.#choose(this.loads, size, last);
    this.loads.add(machine, size);
    return machine;
  }
}

/** Runs a whole stream through a policy. The final job counts as last. */
export function replay(
  policy: PolicyName,
  rules: Rules,
  sizes: readonly bigint[],
): { assignment: Uint8Array; work: Work } {
  const dispatcher = new Dispatcher(policy, rules);
  const assignment = Uint8Array.from(sizes, (size, i) => dispatcher.assign(size, i === sizes.length - 1));
  return { assignment, work: dispatcher.loads.work() };
}
