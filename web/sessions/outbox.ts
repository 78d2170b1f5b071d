// The jobs that the user has entered and the service has not yet confirmed.
//
// A user can type faster than a slow connection answers, and the order of jobs decides their machines. So a session's
// jobs wait here, and are posted one at a time. Each has its own idempotency key, which makes it safe to repeat a post
// after a lost reply or a reload. A job that the service refuses holds back those behind it, until the user has either
// removed it or asked for another try. Posting goes on while another view is open.
import { api, dataOf, newIdempotencyKey } from '../api.js';
import { placeError } from '../field-errors.js';
import { useRenderOn } from '../hooks/window-event.js';
import { persistently } from '../outage.js';
import { recall, remember, STORED_EVENT } from '../tab-storage.js';

export interface WaitingJob {
  session: string;
  key: string;
  body: { size: string; name: string | null; last: boolean; machine?: string };
  /** Why the service refused it. */
  refusal?: string;
}

const allWaiting = (): WaitingJob[] => recall<WaitingJob[]>('outbox') ?? [];
const waitingFor = (session: string): WaitingJob[] => allWaiting().filter((job) => job.session === session);

export function useWaitingJobs(session: string): WaitingJob[] {
  useRenderOn(STORED_EVENT);
  return waitingFor(session);
}

export function enqueue(session: string, body: WaitingJob['body']): void {
  remember('outbox', [...allWaiting(), { session, key: newIdempotencyKey(), body }]);
  void send(session);
}

export const retry = (job: WaitingJob): void => replace(job, [{ ...job, refusal: undefined }]);
export const remove = (job: WaitingJob): void => replace(job, []);

/** Call this when the page has loaded, since jobs may be left from before a reload. */
export function resumeSending(): void {
  for (const { session } of allWaiting()) void send(session);
}

/** The sessions whose jobs are being posted. */
const sending = new Set<string>();

export const hasUnsentJobs = (): boolean => sending.size > 0;

function replace({ session, key }: WaitingJob, by: WaitingJob[]): void {
  remember(
    'outbox',
    allWaiting().flatMap((job) => (job.key === key ? by : job)),
  );
  void send(session);
}

async function send(session: string): Promise<void> {
  if (sending.has(session)) return;
  sending.add(session);
  for (let [job] = waitingFor(session); job && !job.refusal; [job] = waitingFor(session)) {
    const params = { path: { id: session }, query: { wait: 0 }, header: { 'idempotency-key': job.key } };
    const { body } = job;
    try {
      await persistently(() => dataOf(api.POST('/v1/sessions/{id}/jobs', { params, body })));
      remove(job);
    } catch (error) {
      replace(job, [{ ...job, refusal: placeError(error as Error, []).other }]);
    }
  }
  sending.delete(session);
}
