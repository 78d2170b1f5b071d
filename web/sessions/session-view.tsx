// The view of one session, which is a stream of jobs that are each given a machine on arrival. On the left are the
// forms that post jobs, or the result once the session has closed. On the right are the chart, the reason for the
// latest placement, and the latest jobs. The view polls, so jobs posted by other clients appear too.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useRemote } from '../hooks/remote.js';
import { CARD_BORDERS, InlineSvg, useChartWidth } from '../components/chart.js';
import { JobTable } from '../components/job-table.js';
import { Badge, Notes, ErrorMessage, Progress } from '../components/status.js';
import { PostJob, PostList } from './post-jobs.js';
import { PolicyScores, ResultCard } from './result-card.js';
import { SessionActions } from './session-actions.js';
import { describeSetup, nameOf } from './session-labels.js';
import { isSettled, type SessionSnapshot, fetchSnapshot } from './snapshot.js';
import { formatNumber } from '../../src/number-format.js';
import type { ExplainedJob } from '../api.js';

export function SessionView({ id }: { id: string }): VNode {
  const [column, width] = useChartWidth();
  const { value, error, busy, reload } = useRemote<SessionSnapshot | null>(
    async (signal, previous) =>
      width > 0 ? fetchSnapshot(id, width - CARD_BORDERS, previous, signal) : null,
    [width],
    {
      pollWhile: (snapshot) => snapshot !== null,
      pollsSlowly: (snapshot) => snapshot !== null && isSettled(snapshot),
    },
  );
  const [notes, setNotes] = useState<string[]>([]);
  const onPosted = (remarks: string[]): void => {
    setNotes(remarks);
    reload();
  };
  const session = value?.session;

  return (
    <>
      <a class="back" href="#/sessions">
        ← All sessions
      </a>
      <div class="spread wrapping">
        <div>
          <h1>
            <bdi>{session ? nameOf(session) : 'Session'}</bdi> {session && <Badge state={session.status} />}
          </h1>
          <p class="lead">{session && describeSetup(session)}</p>
        </div>
        {session && <SessionActions session={session} onChange={reload} />}
      </div>
      <ErrorMessage error={error} />
      <Notes label="Notes on the session" notes={session?.notes ?? []} />
      <div class="columns">
        <div class="stack">
          {session?.result && <ResultCard session={session} result={session.result} onChange={reload} />}
          {session?.status === 'open' && (
            <>
              <PostJob id={id} onPosted={onPosted} />
              <PostList id={id} onPosted={onPosted} />
            </>
          )}
          <Notes notes={notes} />
        </div>
        <div class="stack results" ref={column} aria-busy={busy}>
          {!value && !error && <Progress>Drawing…</Progress>}
          {value && (
            <>
              <section class="card drawing">
                <InlineSvg svg={value.svg} />
              </section>
              {value.newestJob?.reason && <DecisionCard job={value.newestJob} />}
              <PolicyScores session={value.session} />
              {value.newestJob && (
                <section class="card">
                  <h2>Latest jobs</h2>
                  <JobTable jobs={value.latestJobs} />
                </section>
              )}
            </>
          )}
        </div>
      </div>
    </>
  );
}

/** Shows the service's own explanation of where a job went. */
function DecisionCard({ job }: { job: ExplainedJob }): VNode {
  return (
    <section class="card" aria-label="Decision" aria-live="polite">
      <h2>
        Why <bdi>{job.name || `job #${job.seq}`}</bdi>, of size {formatNumber(job.size)}, went to{' '}
        <bdi>{job.machine}</bdi>
      </h2>
      <p>{job.reason}</p>
    </section>
  );
}
