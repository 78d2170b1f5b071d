import type { SessionWithOptimum } from '../../scheduling/session.js';
import { thresholds } from '../../scheduling/paper/constants.js';
import { POLICIES } from '../../scheduling/policies/index.js';
import { speedRatioOf } from '../../scheduling/rules.js';
import { jobCountOf } from '../../scheduling/tally.js';
import type { Session } from '../schemas/replies.js';
import { resultView } from './results.js';

export function sessionView(session: SessionWithOptimum): Session {
  const { id, name, policy, strict, machines, tally, createdAt, closedAt } = session;
  const { rules } = machines;
  return {
    id,
    name,
    status: closedAt ? 'closed' : 'open',
    objective: rules.objective,
    policy,
    strict,
    speedRatio: speedRatioOf(rules),
    alpha: POLICIES[policy].usesAlpha ? (thresholds(rules)?.alpha ?? null) : null,
    guarantee: POLICIES[policy].guarantee(rules).ratio,
    jobCount: jobCountOf(tally),
    machines: machines.sides.map((side) => ({
      name: machines.nameOf(side),
      speed: machines.speedOf(side),
      load: machines.timeOn(side, tally.work[side]),
      jobCount: tally.counts[side],
    })),
    createdAt: createdAt.toISOString(),
    closedAt: closedAt?.toISOString() ?? null,
    result: closedAt && resultView(session),
  };
}
