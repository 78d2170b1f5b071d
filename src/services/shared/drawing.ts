// Draws a session's schedule as SVG, on a worker thread. A session may have a million jobs, of which the chart names
// only a few. So the chart is laid out first, then the names that it shows are read, and then it is drawn.
import { drawLayout } from '../../charts/schedule-chart.js';
import { jobsNamedIn, type Layout, layOut, type Schedule } from '../../charts/schedule-layout.js';
import { readJobNames } from '../../db/queries/jobs.js';
import { entriesOf, type SizeList } from '../../scheduling/size-list.js';
import type { Services } from '../services.js';

/** A schedule whose sizes are packed into a string, which is cheap to pass to a thread. */
export interface PackedSchedule extends Omit<Schedule, 'sizes'> {
  sizes: SizeList;
}

export function layOutPacked(schedule: PackedSchedule): Layout {
  return layOut({ ...schedule, sizes: Float64Array.from(entriesOf(schedule.sizes), Number) });
}

const LAY_OUT = { module: 'services/shared/drawing.js', run: layOutPacked };
export const DRAW = { module: 'charts/schedule-chart.js', run: drawLayout };

export async function drawSession(
  { db, threads }: Services,
  id: string,
  schedule: PackedSchedule,
  signal: AbortSignal,
): Promise<string> {
  const layout = await threads.run(LAY_OUT, schedule, signal);
  return threads.run(DRAW, { layout, names: await readJobNames(db, id, jobsNamedIn(layout)) }, signal);
}
