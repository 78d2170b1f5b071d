// The card in a queue's view that lists the first few failed jobs, each with its machine and lease. A lease is a set of
// jobs handed to one worker, and it is lost if that worker stops responding.
import type { VNode } from 'preact';
import { formatCount, formatNumber } from '../../src/number-format.js';
import { api, dataOf, type Queue, type QueueJob } from '../api.js';
import { useRemote } from '../hooks/remote.js';
import { ErrorMessage } from '../components/status.js';

/** How many failed jobs are listed. Raising it makes the table longer, and it is fetched again more often. */
const MAX_ROWS = 10;

async function fetchFirstFailures(id: string, signal: AbortSignal): Promise<QueueJob[]> {
  const params = { path: { id }, query: { state: 'failed', limit: MAX_ROWS } } as const;
  return (await dataOf(api.GET('/v1/queues/{id}/jobs', { params, signal }))).jobs;
}

export function FailuresCard({ queue: { id, state, counts } }: { queue: Queue }): VNode {
  // Fetch again after each new failure until the table is full, and after that only when the queue's state changes.
  const { value, error } = useRemote(
    (signal) => fetchFirstFailures(id, signal),
    [state, Math.min(counts.failed, MAX_ROWS)],
  );
  const jobs = value ?? [];
  return (
    <section class="card">
      <h2>{formatCount(counts.failed, 'job')} failed</h2>
      <ErrorMessage error={error} />
      <table aria-label="Failed jobs">
        <thead>
          <tr>
            <th>Job</th>
            <th>Machine</th>
            <th class="number">Lease</th>
          </tr>
        </thead>
        <tbody>
          {jobs.map(({ name, machine, lease, losses }) => (
            <tr key={name}>
              <td class="name">
                <bdi>{name}</bdi>
                {losses > 0 && <small>It was in {formatCount(losses, 'lost lease')}.</small>}
              </td>
              <td class="name">{machine}</td>
              <td class="number">{lease}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {counts.failed > MAX_ROWS && (
        <p class="muted">Export CSV has the other {formatNumber(counts.failed - MAX_ROWS)}.</p>
      )}
    </section>
  );
}
