// The table of a queue's jobs in one round, in the order of the list.
import type { VNode } from 'preact';
import { formatSeconds } from '../../src/number-format.js';
import type { QueueJob } from '../api.js';
import { jobColumns } from '../components/job-columns.js';
import { PagedTable } from '../components/paged-table.js';
import { Badge } from '../components/status.js';
import { fetchJobs, type JobQuery, type Round } from './round.js';

function queryFor(show: string): JobQuery {
  return show === 'flaky' ? { flaky: true } : { state: (show as QueueJob['state']) || undefined };
}

export function QueueJobs({ round }: { round: Round }): VNode {
  const columns = jobColumns<QueueJob>({
    name: ({ name, message, round: lastRunIn }) => (
      <>
        <bdi>{name}</bdi>
        {lastRunIn < round.number && <small>from round {lastRunIn}</small>}
        {message && (
          <details>
            <summary>Last failure</summary>
            <pre class="message">{message}</pre>
          </details>
        )}
      </>
    ),
    extra: {
      heading: 'State',
      class: 'number',
      cell: ({ state, flaky }) => <Badge state={flaky && state === 'passed' ? 'flaky' : state} />,
    },
    formatTime: formatSeconds,
  });

  return (
    <PagedTable<QueueJob>
      label="Jobs"
      load={(page, show, signal) => fetchJobs(round, { ...page, ...queryFor(show) }, signal)}
      following={{ refreshOn: round.changes }}
      filters={[
        ['failed', 'Failed'],
        ['flaky', 'Flaky'],
        ['passed', 'Passed'],
        ['running', 'Running'],
        ['waiting', 'Waiting'],
      ]}
      searchHint="Name or message"
      whenEmpty="There are no jobs."
      columns={columns}
      keyOf={({ name }) => name}
    />
  );
}
