// The Gantt chart of the Compare view: the best schedule, and below it each policy's schedule of the same jobs.
import { bestLabel } from '../../src/charts/labels.js';
import { formatCount } from '../../src/number-format.js';
import { scheduleChart } from '../../src/charts/schedule-chart.js';
import type { Panel } from '../../src/charts/schedule-layout.js';
import { largestOf, withLast } from '../../src/scheduling/largest-last.js';
import type { Simulation } from '../api.js';
import { machinesToDraw } from '../machines.js';
import type { Comparison } from './comparison.js';

/** Puts `reserve` first, since it is the policy that the maxRatio slider changes. */
export function policiesInDisplayOrder({ policies }: Simulation): Simulation['policies'] {
  return policies.toSorted((a, b) => Number(b.policy === 'reserve') - Number(a.policy === 'reserve'));
}

export function comparisonChart({ settings, simulation }: Comparison, width: number): string {
  const { jobs, optimum, optimalAssignment, promiseKept } = simulation;
  const machines = machinesToDraw(settings.machines);
  const indexOf = new Map(machines.map(({ name }, index) => [name, index]));

  // The reply keeps the order of the list. The chart needs the order in which the policies saw the jobs, where the
  // largest may have been moved to the end.
  const lastAt =
    settings.order === 'largest-last' ? largestOf(jobs.map(({ size }) => size)) : jobs.length - 1;
  const played = withLast([...jobs.keys()], lastAt);
  const asPlayed = (assignment: string[]): number[] => played.map((job) => indexOf.get(assignment[job]!)!);

  const panels = policiesInDisplayOrder(simulation).map(
    ({ policy, achieved, ratio, guarantee, assignment }) => ({
      label: policy,
      value: achieved,
      ratio,
      guarantee,
      assignment: asPlayed(assignment),
    }),
  );
  const best = {
    label: bestLabel(optimum.status),
    value: optimum.value!,
    assignment: asPlayed(optimalAssignment),
  };
  const names = played.map((job) => jobs[job]!.name || `#${job + 1}`);
  const shared = {
    objective: settings.objective,
    machines,
    sizes: played.map((job) => jobs[job]!.size),
    best: optimum.value,
    lastJob: jobs.length - 1,
    promiseBroken: !promiseKept,
    width,
  };

  // On many machines `fast-only` takes so long that a shared time scale would squeeze the other panels, so it then gets
  // a chart of its own.
  const outliers = panels.filter(({ label, ratio }) => label === 'fast-only' && ratio! > 2);
  const together = [best, ...panels.filter((panel) => !outliers.includes(panel))];
  const title = `${formatCount(jobs.length, 'job')} on ${formatCount(machines.length, 'machine')}`;
  const chart = (title: string, panels: Panel[]): string =>
    panels.length > 0 ? scheduleChart({ ...shared, title, panels }, names) : '';
  return chart(title, together) + chart('On a longer scale of time', outliers);
}
