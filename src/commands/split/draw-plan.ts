// Saves a plan as an SVG chart, for --svg. The commands import this file only when needed, since charts are slow to
// load.
import { writeFile } from 'node:fs/promises';
import { bestLabel } from '../../charts/labels.js';
import { formatCount } from '../../number-format.js';
import { scheduleChart } from '../../charts/schedule-chart.js';
import type { Plan } from '../../plans/plan.js';
import { optimumView } from '../../scheduling/optimum-view.js';
import type { Machines } from '../../scheduling/setup.js';
import { entriesOf } from '../../scheduling/size-list.js';

export async function drawPlan(file: string, machines: Machines, plan: Plan): Promise<void> {
  const { objective } = machines.model;
  const { status, value } = optimumView(machines, plan);
  const schedule = {
    title: `Plan · ${objective} · ${formatCount(plan.names.length, 'job')}`,
    objective,
    machines: machines.list(),
    sizes: Array.from(entriesOf(plan.sizes), Number),
    panels: [{ label: bestLabel(status), value: value!, assignment: plan.assignment }],
  };
  await writeFile(file, scheduleChart(schedule, plan.names));
}
