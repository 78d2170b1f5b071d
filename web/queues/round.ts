// A round is one pass through a queue's jobs, and each rerun of a build starts another. The view of a queue shows one
// round at a time. This file has what the view's parts need to know about that round.
import { api, dataOf, type Queue, type QueueJob, type QueueResult } from '../api.js';
import type { paths } from '../../openapi/api.js';
import { POLL_MS, type Remote, useRemote } from '../hooks/remote.js';

export interface Round {
  queueId: string;
  number: number;
  /** Changes whenever the round's jobs may have changed. */
  changes: string;
}

export function roundOf(queue: Queue, number: number): Round {
  const { id, round: latest, state, counts, machines } = queue;
  return {
    queueId: id,
    number,
    changes: number < latest ? 'over' : JSON.stringify([state, counts, machines]),
  };
}

/** The round's result, which is null while it runs. It is read again until the search for its optimum has ended. */
export function useResult({ id, round: latest, state }: Queue, round: number): Remote<QueueResult | null> {
  const isFinished = round < latest || state === 'finished';
  const params = { path: { id }, query: { round, wait: 1 } };
  return useRemote(
    async (signal) => (isFinished ? dataOf(api.GET('/v1/queues/{id}/result', { params, signal })) : null),
    [isFinished],
    { pollMs: (result) => (result?.searching ? POLL_MS : null) },
  );
}

/** How many jobs were in each state when an earlier round ended. */
export function countsAtEnd(jobCount: number, { failedCount, details }: QueueResult): Queue['counts'] {
  const waiting = details?.notRunCount ?? 0;
  return { passed: jobCount - failedCount - waiting, failed: failedCount, running: 0, waiting };
}

export type JobQuery = paths['/v1/queues/{id}/jobs']['get']['parameters']['query'];

export async function fetchJobs(
  { queueId, number }: Round,
  query: JobQuery,
  signal: AbortSignal,
): Promise<{ items: QueueJob[]; nextCursor: string | null }> {
  const params = { path: { id: queueId }, query: { ...query, round: number } };
  const { jobs, nextCursor } = await dataOf(api.GET('/v1/queues/{id}/jobs', { params, signal }));
  return { items: jobs, nextCursor };
}
