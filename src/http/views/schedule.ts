import type { Panel, Schedule } from '../../charts/schedule-chart.js';
import { formatJobCount, formatNumber, shorten } from '../../charts/svg.js';
import { reportedBest, type SessionWithOptimum } from '../../scheduling/session.js';
import type { Work } from '../../scheduling/rules.js';
import type { Schedules } from '../../sessions/jobs.js';
import { scoreView } from './results.js';

export function scheduleView(session: SessionWithOptimum, schedules: Schedules): Schedule {
  const { machines, tally, optimum } = session;
  const { objective } = machines.rules;
  const panel = (label: string, work: Work, assignment: Uint8Array, remark = ''): Panel => {
    const value = machines.objectiveValue(work);
    const measure = objective === 'min-max' ? 'makespan' : 'smallest load';
    const loads = machines.loadsOf(work);
    return { heading: `${label}: ${measure} ${formatNumber(value)}${remark}`, value, loads, assignment };
  };

  const best = reportedBest(session);
  const { ratio } = scoreView(machines, tally.work, best);
  const remark = ratio === null ? '' : `, ratio ${formatNumber(Number(ratio.toFixed(3)))}`;
  const panels = [panel(`Online (${session.policy})`, tally.work, schedules.assignment, remark)];
  if (best && schedules.best) {
    const label = optimum?.status === 'optimal' ? 'Optimal' : 'Best found, not proved';
    panels.push(panel(label, best.work, schedules.best));
  }

  const waitingFor = optimum ? 'the search for it ends' : 'the session closes';
  return {
    title: `${shorten(session.name || 'Schedule', 50)} · ${objective} · ${formatJobCount(schedules.assignment.length)}`,
    machines: machines.names.map((name, machine) => ({ name, speed: machines.speedOf(machine) })),
    sizes: schedules.sizes,
    endsWithLastJob: schedules.endsWithLastJob,
    panels,
    notice: best ? null : `The optimal schedule appears once ${waitingFor}.`,
  };
}
