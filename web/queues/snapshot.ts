// Fetches what a queue's view shows, on each poll. The queue's summary is cheap, and is fetched every time. Its chart
// and result, called the details here, cost the service much more, so they are reused until they are stale.
import { api, dataOf, type Queue, type QueueResult } from '../api.js';

/**
 * The pause between redraws, in milliseconds for each job that has a result: 5 s at 10,000 results. The service reads
 * every result to draw the chart. Raising this spares the service, and the chart lags further behind.
 */
const REDRAW_MS_PER_JOB = 0.5;

interface Details {
  /** The queue as it was when these details were requested. */
  queue: Queue;
  requestedAt: number;
  width: number;
  svg: string;
  result: QueueResult | null;
}

/** Everything that the page shows of a queue. Its size does not grow with the number of jobs. */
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
  // A running job's bar grows with time, even if the queue's summary stays the same.
  const hasChanged = queue.counts.running > 0 || JSON.stringify(earlier) !== JSON.stringify(queue);
  const resultCount = earlier.counts.passed + earlier.counts.failed;
  return hasChanged && performance.now() - requestedAt >= REDRAW_MS_PER_JOB * resultCount;
}

async function fetchDetails(queue: Queue, width: number, signal: AbortSignal): Promise<Details> {
  const requestedAt = performance.now();
  // Fetch the result first: that starts the search for the optimum, which the chart then marks.
  const result = queue.state === 'finished' ? await fetchResult(queue, signal) : null;
  const params = { path: { id: queue.id }, query: { width } };
  const svg = await dataOf(api.GET('/v1/queues/{id}/schedule.svg', { params, parseAs: 'text', signal }));
  return { queue, requestedAt, width, svg, result };
}

/** Asks for this round by number, since a rerun may have started the next round in the meantime. */
function fetchResult({ id, round }: Queue, signal: AbortSignal): Promise<QueueResult> {
  const params = { path: { id }, query: { round, wait: 1 } };
  return dataOf(api.GET('/v1/queues/{id}/result', { params, signal }));
}

/** Whether the round and the search for its optimum have both ended. Only a rerun or a deletion can change it then. */
export const isSettled = ({ details }: QueueSnapshot): boolean => details.result?.searching === false;
