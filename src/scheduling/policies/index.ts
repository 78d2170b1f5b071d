import { Refusal } from '../../refusal.js';
import { addTo, type Objective, type Rules, type Side, type Work } from '../rules.js';
import { alpha } from './alpha.js';
import { fastOnly } from './fast-only.js';
import { greedy } from './greedy.js';
import { guarded } from './guarded.js';
import type { Policy } from './policy.js';

export const POLICY_NAMES = ['alpha', 'guarded', 'greedy', 'fast-only'] as const;
export type PolicyName = (typeof POLICY_NAMES)[number];

export const POLICIES: Record<PolicyName, Policy> = { alpha, guarded, greedy, 'fast-only': fastOnly };

export function policiesFor(objective: Objective): PolicyName[] {
  return POLICY_NAMES.filter((name) => POLICIES[name].objectives.includes(objective));
}

export function requireServes(policy: PolicyName, objective: Objective): void {
  const offered = policiesFor(objective);
  if (offered.includes(policy)) return;
  throw new Refusal(
    'invalid_field',
    `policy "${policy}" does not serve ${objective}. Choose one of ${offered.join(', ')}.`,
  );
}

/** The one place where a job meets a policy, for sessions, simulations and adversaries alike. */
export function choose(policy: PolicyName, rules: Rules, work: Work, size: bigint, last: boolean): Side {
  const { slow, fast } = rules.pace;
  const arrival = { m1: work.slow * slow, m2: work.fast * fast, p: size * fast, sp: size * slow, last };
  return POLICIES[policy].choose(rules, arrival);
}

/** The policy's proved worst ratio on a stream, or null if the stream broke a promise that it needs. */
export function guaranteeOf(policy: PolicyName, rules: Rules, promiseKept: boolean): number | null {
  const { ratio, needsPromise } = POLICIES[policy].guarantee(rules);
  return needsPromise && !promiseKept ? null : ratio;
}

/** Runs a whole stream through a policy. The final job counts as last. */
export function replay(
  policy: PolicyName,
  rules: Rules,
  sizes: readonly bigint[],
): { sides: Side[]; work: Work } {
  let work: Work = { slow: 0n, fast: 0n };
  const sides = sizes.map((size, i) => {
    const side = choose(policy, rules, work, size, i === sizes.length - 1);
    work = addTo(work, side, size);
    return side;
  });
  return { sides, work };
}
