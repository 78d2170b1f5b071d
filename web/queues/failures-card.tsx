// The two cards that list what went wrong in a round, with the workers' messages: the failed jobs, and the flaky ones.
//
// A lease is a set of jobs that one machine takes at once. A worker that runs a lease as one call of a command often
// cannot tell which job broke it, and fails them all with one message. Such jobs are shown as a group, so that a reader
// does not take each for a culprit.
import type { VNode } from 'preact';
import { groupBy } from '../../src/lists/group-by.js';
import { formatCount, formatNumber } from '../../src/number-format.js';
import { isLostForGood } from '../../src/queue/protocol/losses.js';
import type { QueueJob } from '../api.js';
import { ErrorMessage } from '../components/status.js';
import { useRemote } from '../hooks/remote.js';
import { fetchJobs, type Round } from './round.js';

/** How many jobs a card reads. Raising it makes the groups whole in a worse build, and each refresh slower. */
const MAX_JOBS = 200;
/** How many groups a card shows. Raising it pushes the rest of the view further down. */
const MAX_GROUPS = 10;

export function FailuresCard({ round, count }: { round: Round; count: number }): VNode {
  // A job that fails may be reopened while another fails, so the count alone would not show every change.
  const { value: page, error } = useRemote(
    (signal) => fetchJobs(round, { state: 'failed', limit: MAX_JOBS }, signal),
    [],
    { refreshOn: round.changes },
  );
  const byCall = groupBy(page?.items ?? [], ({ lease, message }) => JSON.stringify([lease, message]));
  const groups = [...byCall.values()].slice(0, MAX_GROUPS);
  const shownCount = groups.flat().length;
  return (
    <section class="card" aria-label="Failed jobs">
      <h2>{formatCount(count, 'job')} failed</h2>
      <ErrorMessage message={error?.message} />
      {groups.map((jobs) => (
        <Failure key={jobs[0]!.name} jobs={jobs} />
      ))}
      {page && count > shownCount && (
        <p class="muted">
          These are {formatNumber(shownCount)} of them. To see all, show the failed jobs in the table below.
        </p>
      )}
    </section>
  );
}

function Failure({ jobs }: { jobs: QueueJob[] }): VNode {
  const { name, lease, machine, message, losses } = jobs[0]!;
  const where = (
    <>
      lease {lease} on machine <bdi>{machine}</bdi>
    </>
  );
  const fallback = isLostForGood({ losses })
    ? 'Its worker was lost three times while it had this job, so the job may be what kills it.'
    : "The worker sent no message. Look in that machine's log.";
  if (jobs.length === 1) {
    return (
      <article class="failure">
        <h3>
          <bdi>{name}</bdi>
        </h3>
        <small>
          It failed in {where}.{losses > 0 && ` It was in ${formatCount(losses, 'lost lease')}.`}
        </small>
        <Message text={message} fallback={fallback} />
      </article>
    );
  }
  return (
    <article class="failure">
      <h3>{formatCount(jobs.length, 'job')} failed as one call</h3>
      <small>They failed together in {where}, and nothing tells them apart. Some of them may be sound.</small>
      <Message text={message} fallback={fallback} />
      <details>
        <summary>Their names</summary>
        <ul>
          {jobs.map((job) => (
            <li key={job.name}>
              <bdi>{job.name}</bdi>
            </li>
          ))}
        </ul>
      </details>
    </article>
  );
}

function Message({ text, fallback }: { text: string | null; fallback: string }): VNode {
  return text ? <pre class="message">{text}</pre> : <p class="muted">{fallback}</p>;
}

/** Shows nothing if no job is flaky. */
export function FlakyCard({ round }: { round: Round }): VNode | null {
  const { value: page, error } = useRemote(
    (signal) => fetchJobs(round, { flaky: true, limit: MAX_GROUPS }, signal),
    [],
    { refreshOn: round.changes },
  );
  if (!page?.items.length) return <ErrorMessage message={error?.message} />;
  return (
    <section class="card" aria-label="Flaky jobs">
      <h2>Flaky jobs</h2>
      <p class="muted">These failed, and later passed. Each is shown with its last failure.</p>
      {page.items.map(({ name, attempts, message }) => (
        <article key={name} class="failure flaky">
          <h3>
            <bdi>{name}</bdi>
          </h3>
          <small>It has had {formatCount(attempts, 'attempt')}.</small>
          <Message text={message} fallback="The worker sent no message." />
        </article>
      ))}
      {page.nextCursor && (
        <p class="muted">There are more. To see all, show the flaky jobs in the table below.</p>
      )}
    </section>
  );
}
