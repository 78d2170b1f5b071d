// Draws the chart of one round of a queue. One thread task lays it out and another renders it. Between the two, only
// the names of the jobs that the chart will show are read from the database.
import { layOutRound, type RoundHeading, type RoundHistory } from '../../charts/round-layout.js';
import { jobsNamedIn, type Layout } from '../../charts/schedule-layout.js';
import { readHistory, readQueueJobNames } from '../../db/queries/queues/queue-jobs.js';
import type { Reserve } from '../../heap.js';
import type { Services } from '../services.js';
import { DRAW } from '../shared/drawing.js';
import { queueNotFound } from './refusals.js';

export function layOutStored({ history, heading }: { history: string; heading: RoundHeading }): Layout {
  return layOutRound(JSON.parse(history) as RoundHistory, heading);
}

const LAY_OUT = { module: 'services/queues/drawing.js', run: layOutStored };

export async function drawQueue(
  { db, threads }: Services,
  { id, round }: { id: string; round: number },
  heading: RoundHeading,
  reserve: Reserve,
  signal: AbortSignal,
): Promise<string> {
  const history = await readHistory(db, id, round, reserve);
  if (history === null) throw queueNotFound(id);
  const layout = await threads.run(LAY_OUT, { history, heading }, signal);
  return threads.run(DRAW, { layout, names: await readQueueJobNames(db, id, jobsNamedIn(layout)) }, signal);
}
