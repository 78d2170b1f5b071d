import { api, dataOf, type Queue, type QueueResult } from '../api.js';

/** Drawing reads every result, so a chart is drawn less often as it fills: one of 10,000 jobs every 5 s. */
const REDRAW_MS_PER_JOB = 0.5;

/** What costs the service more to tell than the queue itself does. */
interface Details {
  /** The queue as it was when they were asked for. */
  queue: Queue;
  requestedAt: number;
  width: number;
  svg: string;
  result: QueueResult | null;
}

/** All that the page shows of a queue. Its size does not grow with the list. */
export interface QueueSnapshot {
  queue: Queue;
  details: Details;
}

export async function fetchSnapshot(
  id: string,
  width: number,
  previous: QueueSnapshot | null,
  signal: AbortSignal,
): Promise<QueueSnapshot> {
  const queue = await dataOf(api.GET('/v1/queues/{id}', { params: { path: { id } }, signal }));
  const cached = previous?.details;
  if (cached?.width === width && !areStale(cached, queue)) return { queue, details: cached };
  return { queue, details: await fetchDetails(queue, width, signal) };
}

function areStale({ queue: earlier, requestedAt, result }: Details, queue: Queue): boolean {
  if (earlier.round !== queue.round || earlier.state !== queue.state || result?.searching) return true;
  // A running job grows in the chart, though nothing else changes.
  const hasChanged = queue.counts.running > 0 || JSON.stringify(earlier) !== JSON.stringify(queue);
  const resultCount = earlier.counts.passed + earlier.counts.failed;
  return hasChanged && performance.now() - requestedAt >= REDRAW_MS_PER_JOB * resultCount;
}

async function fetchDetails(queue: Queue, width: number, signal: AbortSignal): Promise<Details> {
  const requestedAt = performance.now();
  // The result comes first, so that the chart has its optimum.
  const result = queue.state === 'finished' ? await fetchResult(queue, signal) : null;
  const params = { path: { id: queue.id }, query: { width } };
  const svg = await dataOf(api.GET('/v1/queues/{id}/schedule.svg', { params, parseAs: 'text', signal }));
  return { queue, requestedAt, width, svg, result };
}

/** It names the round, since a rerun may have started the next one by now. */
function fetchResult({ id, round }: Queue, signal: AbortSignal): Promise<QueueResult> {
  const params = { path: { id }, query: { round, wait: 1 } };
  return dataOf(api.GET('/v1/queues/{id}/result', { params, signal }));
}

/** Only a rerun or a deletion can follow. */
export const isSettled = ({ details }: QueueSnapshot): boolean => details.result?.searching === false;
