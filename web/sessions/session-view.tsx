// The view of one session, which is a stream of jobs that are each given a machine on arrival. On the left are the
// forms that post jobs, or the result once the session has closed. On the right are the chart, the reason for one
// job's placement, the machines and the jobs.
//
// The view follows the session's `version` with a long poll, and each part refreshes itself when that changes. So the
// user's own changes and those of other clients appear in the same way.
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { api, dataOf, type Session } from '../api.js';
import { ServedChart } from '../components/chart.js';
import { Notes } from '../components/status.js';
import { Missing } from '../components/view-heading.js';
import { useRemote } from '../hooks/remote.js';
import { GuaranteeCard } from './guarantee-card.js';
import { JobCard, useChosenJob } from './job-card.js';
import { MachinesCard } from './machines-card.js';
import { PostJob, UnpostedJob } from './post-job.js';
import { PostList } from './post-list.js';
import { PolicyScores, ResultCard } from './result-card.js';
import { SessionHeading } from './session-heading.js';
import { SessionJobs } from './session-jobs.js';
import { WaitingChanges } from './waiting-changes.js';

/** How long the service holds a poll if nothing changes. Raising it saves requests, but an outage is noticed later. */
const WAIT_SECONDS = 4;
/** The pause between polls, which matters only while the session keeps changing. Raising it makes updates rarer. */
const PAUSE_MS = 200;

export function SessionView({ id }: { id: string }): VNode {
  const { value: session, error } = useRemote<Session>(
    (signal, previous) => {
      const query = previous ? { after: previous.version, wait: WAIT_SECONDS } : {};
      return dataOf(api.GET('/v1/sessions/{id}', { params: { path: { id }, query }, signal }));
    },
    [id],
    { pollMs: () => PAUSE_MS },
  );
  return (
    <>
      <a class="back" href="#/sessions">
        ← All sessions
      </a>
      {session && !error ? <LoadedSession session={session} /> : <Missing noun="Session" error={error} />}
      {/* What the user has entered outlasts a session that another client deletes. */}
      {error && (
        <div class="stack leftovers">
          <UnpostedJob />
          <WaitingChanges id={id} />
          <PostList id={id} isOpen={false} />
        </div>
      )}
    </>
  );
}

function LoadedSession({ session }: { session: Session }): VNode {
  const { id, version, result, jobCount } = session;
  const [, choose] = useChosenJob();
  const jobCard = useRef<HTMLElement>(null);
  const showJob = (seq: string): void => {
    choose(seq);
    jobCard.current?.focus();
  };
  const fetchSvg = (width: number, signal: AbortSignal): Promise<string> =>
    dataOf(
      api.GET('/v1/sessions/{id}/schedule.svg', {
        params: { path: { id }, query: { width } },
        parseAs: 'text',
        signal,
      }),
    );

  return (
    <>
      <SessionHeading session={session} />
      <Notes label="Notes on the session" notes={session.notes} />
      <div class="columns">
        <div class="stack">
          {result ? <ResultCard session={session} result={result} /> : <PostJob session={session} />}
          {result && <UnpostedJob />}
          <WaitingChanges id={id} />
          {!result && <GuaranteeCard session={session} />}
          <PostList id={id} isOpen={session.status === 'open'} />
        </div>
        <div class="stack results">
          <ServedChart fetchSvg={fetchSvg} refreshOn={version} onJob={showJob} />
          {jobCount > 0 && <JobCard session={session} cardRef={jobCard} />}
          <PolicyScores session={session} />
          <MachinesCard session={session} />
          {jobCount > 0 && <SessionJobs session={session} onJob={showJob} />}
        </div>
      </div>
    </>
  );
}
