import { POLICIES } from '../../scheduling/policies/index.js';
import { speedRatioOf } from '../../scheduling/model.js';
import { type SessionWithOptimum, versionOf } from '../../scheduling/session.js';
import type { Session } from '../schemas/replies.js';
import { resultView } from './results.js';

/** A session as the API shows it. The fields are described in schemas/replies.ts. */
export function sessionView(session: SessionWithOptimum): Session {
  const { id, name, policy, strict, machines, tally, createdAt, closedAt } = session;
  const { model } = machines;
  const { guarantee, alpha = null, share = null, warning } = POLICIES[policy].profile(model);
  return {
    id,
    name,
    status: closedAt ? 'closed' : 'open',
    objective: model.objective,
    policy,
    strict,
    speedRatio: speedRatioOf(model),
    alpha,
    share,
    guarantee: tally.adjusted ? null : guarantee,
    adjusted: tally.adjusted,
    version: versionOf(session),
    jobCount: tally.jobCount,
    machines: machines.loadsOf(tally.work).map((load, machine) => ({
      name: machines.nameOf(machine),
      speed: machines.speedOf(machine),
      load,
      jobCount: tally.counts[machine]!,
      available: !tally.unavailable.includes(machine),
    })),
    createdAt: createdAt.toISOString(),
    closedAt: closedAt?.toISOString() ?? null,
    result: closedAt && resultView(session),
    notes: warning ? [warning] : [],
  };
}
