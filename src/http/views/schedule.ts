import { bestLabel } from '../../charts/labels.js';
import { formatCount } from '../../number-format.js';
import type { Panel } from '../../charts/schedule-layout.js';
import { optimumView } from '../../scheduling/optimum-view.js';
import { guaranteeOf } from '../../scheduling/policies/index.js';
import { reportedBest } from '../../scheduling/session.js';
import type { Schedules } from '../../services/sessions/jobs.js';
import type { PackedSchedule } from '../../services/shared/drawing.js';
import { scoreView } from './results.js';

/**
 * Describes the Gantt chart of a session: one panel for the schedule that the policy built, and a second for the best
 * schedule, once that is known.
 */
export function scheduleView(schedules: Schedules): PackedSchedule {
  const { session, sizes, assignment, endsWithLastJob } = schedules;
  const { machines, policy, tally, optimum } = session;
  const { model } = machines;
  // The promise is that the last job is the largest. An open session has not broken it yet, and in an adjusted one
  // there is no guarantee for it to matter to.
  const promiseBroken = session.closedAt !== null && !session.promiseKept && !tally.adjusted;
  const best = schedules.best && reportedBest(session);
  const { achieved, ratio } = scoreView(machines, tally.work, best);
  const { value, status } = optimumView(machines, best);

  const guarantee = tally.adjusted ? undefined : guaranteeOf(policy, model, !promiseBroken);
  const label = `Online (${policy}${tally.adjusted ? ', adjusted' : ''})`;
  const panels: Panel[] = [{ label, value: achieved, assignment, ratio, guarantee }];
  if (value !== null && schedules.best) {
    panels.push({ label: bestLabel(status), value, assignment: schedules.best });
  }

  const waitingFor = optimum ? 'the search for it ends' : 'the session closes';
  return {
    title: `${session.name || 'Schedule'} · ${model.objective} · ${formatCount(assignment.length, 'job')}`,
    objective: model.objective,
    machines: machines.list(),
    sizes,
    panels,
    best: value,
    lastJob: endsWithLastJob ? assignment.length - 1 : null,
    promiseBroken,
    notice: best ? null : `The optimal schedule appears once ${waitingFor}.`,
  };
}
