// The result of a session as the API shows it. The fields are described in schemas/replies.ts.
import type { BoundedSchedule } from '../../scheduling/bounded-schedule.js';
import { optimumView } from '../../scheduling/optimum-view.js';
import { guaranteeOf } from '../../scheduling/policies/index.js';
import { ratioOf, type Work } from '../../scheduling/model.js';
import { reportedBest, type SessionWithOptimum } from '../../scheduling/session.js';
import type { Machines } from '../../scheduling/setup.js';
import type { Result } from '../schemas/replies.js';

/**
 * Scores a schedule, given the total size on each machine: its objective value, and its ratio to the best schedule.
 * The ratio is null while there is no best schedule.
 */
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

/** The session must be closed. */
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
    guarantee: tally.adjusted ? null : guaranteeOf(policy, machines.model, promiseKept),
    promiseKept,
    adjusted: tally.adjusted,
    policies: tally.workByPolicy.map(([otherPolicy, work]) => ({
      policy: otherPolicy,
      ...scoreView(machines, work, best),
    })),
    searching: optimum?.searching ?? false,
  };
}
