import { bestLabel } from '../../charts/labels.js';
import { formatCount } from '../../number-format.js';
import type { Panel } from '../../charts/schedule-layout.js';
import { optimumView } from '../../scheduling/optimum-view.js';
import { guaranteeOf } from '../../scheduling/policies/index.js';
import { reportedBest, type SessionWithOptimum } from '../../scheduling/session.js';
import type { Schedules } from '../../services/sessions/jobs.js';
import type { PackedSchedule } from '../../services/shared/drawing.js';
import { scoreView } from './results.js';

export function scheduleView(session: SessionWithOptimum, schedules: Schedules): PackedSchedule {
  const { machines, policy, tally, optimum } = session;
  const { model } = machines;
  const { sizes, assignment, endsWithLastJob } = schedules;
  const promiseBroken = session.closedAt !== null && !session.promiseKept;
  const best = reportedBest(session);
  const { achieved, ratio } = scoreView(machines, tally.work, best);
  const { value, status } = optimumView(machines, best);

  const guarantee = guaranteeOf(policy, model, !promiseBroken);
  const panels: Panel[] = [{ label: `Online (${policy})`, value: achieved, assignment, ratio, guarantee }];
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
