import type { BoundedSchedule } from '../../scheduling/bounded-schedule.js';
import { optimumView } from '../../scheduling/optimum-view.js';
import { guaranteeOf } from '../../scheduling/policies/index.js';
import { ratioOf, type Work } from '../../scheduling/model.js';
import { reportedBest, type SessionWithOptimum } from '../../scheduling/session.js';
import type { Machines } from '../../scheduling/setup.js';
import type { Result } from '../schemas/replies.js';

export function scoreView(
  machines: Machines,
  work: Work,
  best: BoundedSchedule | null,
): Pick<Result, 'achieved' | 'ratio'> {
  return {
    achieved: machines.objectiveValue(work),
    ratio: best && ratioOf(machines.model, work, best.work),
  };
}

/** For a closed session. */
export function resultView(session: SessionWithOptimum): Result {
  const { machines, policy, tally, promiseKept, optimum } = session;
  const best = reportedBest(session);
  const { achieved, ratio } = scoreView(machines, tally.work, best);
  return {
    objective: machines.model.objective,
    policy,
    achieved,
    optimum: optimumView(machines, best),
    ratio,
    guarantee: guaranteeOf(policy, machines.model, promiseKept),
    promiseKept,
    policies: tally.workByPolicy.map(([otherPolicy, work]) => ({
      policy: otherPolicy,
      ...scoreView(machines, work, best),
    })),
    searching: optimum?.searching ?? false,
  };
}
