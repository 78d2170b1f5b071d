// Fetches what a session's view shows, on each poll. The session's summary is fetched every time, but its chart and
// latest jobs only when the summary or the chart's width has changed.
import { api, dataOf, type ExplainedJob, type Job, type Session } from '../api.js';
import { LATEST_JOBS } from '../components/job-table.js';

/** Everything that the page shows of a session. Its size does not grow with the number of jobs. */
export interface SessionSnapshot {
  session: Session;
  latestJobs: Job[];
  newestJob: ExplainedJob | null;
  svg: string;
  width: number;
}

export async function fetchSnapshot(
  id: string,
  width: number,
  previous: SessionSnapshot | null,
  signal: AbortSignal,
): Promise<SessionSnapshot> {
  const path = { id };
  const session = await dataOf(api.GET('/v1/sessions/{id}', { params: { path }, signal }));
  if (previous?.width === width && JSON.stringify(previous.session) === JSON.stringify(session))
    return previous;

  const query = { limit: LATEST_JOBS, cursor: String(Math.max(0, session.jobCount - LATEST_JOBS)) };
  const newest = { path: { id, seq: session.jobCount } };
  const [page, newestJob, svg] = await Promise.all([
    dataOf(api.GET('/v1/sessions/{id}/jobs', { params: { path, query }, signal })),
    session.jobCount > 0 ? dataOf(api.GET('/v1/sessions/{id}/jobs/{seq}', { params: newest, signal })) : null,
    dataOf(
      api.GET('/v1/sessions/{id}/schedule.svg', {
        params: { path, query: { width } },
        parseAs: 'text',
        signal,
      }),
    ),
  ]);
  return { session, latestJobs: page.jobs, newestJob, svg, width };
}

/** Whether the session has its result, which changes again only if a size is reported late. */
export const isSettled = ({ session }: SessionSnapshot): boolean => session.result?.searching === false;
