// The Queues view: a table of the service's queues, each with its progress and a link to its own view, beside a card
// that starts a demonstration.
import type { VNode } from 'preact';
import { formatNumber } from '../../src/number-format.js';
import { api, dataOf, type Queue } from '../api.js';
import { nameAndDate } from '../components/list-columns.js';
import { PagedTable } from '../components/paged-table.js';
import { Badge } from '../components/status.js';
import type { Column } from '../components/table.js';
import { POLL_MS } from '../hooks/remote.js';
import { NewDemonstration } from './demonstration-cards.js';
import { describeSetup, nameOf, stateOf } from './queue-labels.js';

const COLUMNS: Column<Queue>[] = [
  ...nameAndDate({ heading: 'Queue', view: 'queues', nameOf, describe: describeSetup }),
  {
    heading: 'Jobs passed',
    class: 'number',
    cell: ({ counts, jobCount }) => (
      <>
        {formatNumber(counts.passed)} of {formatNumber(jobCount)}
        {counts.failed > 0 && <small class="bad">{formatNumber(counts.failed)} failed</small>}
      </>
    ),
  },
  { heading: 'State', class: 'number', cell: (queue) => <Badge state={stateOf(queue)} /> },
];

const QUERIES: Record<string, { state?: 'running'; passed?: boolean }> = {
  unfinished: { state: 'running' },
  passed: { passed: true },
  failed: { passed: false },
};

export function QueueList(): VNode {
  return (
    <>
      <h1>Queues</h1>
      <p class="lead">
        A queue hands out a list as machines come free, going by the times that jobs really take.
      </p>
      <div class="columns">
        <NewDemonstration />
        <PagedTable<Queue>
          label="Queues"
          load={async (page, show, signal) => {
            const query = { ...page, ...QUERIES[show] };
            const { queues, nextCursor } = await dataOf(api.GET('/v1/queues', { params: { query }, signal }));
            return { items: queues, nextCursor };
          }}
          following={{ pollMs: () => POLL_MS }}
          filters={[
            ['unfinished', 'Unfinished'],
            ['passed', 'Passed'],
            ['failed', 'Failed'],
          ]}
          searchHint="Suite or build"
          whenEmpty="No queues yet. Queues created by lastcall run or by other clients appear here too."
          columns={COLUMNS}
          keyOf={({ id }) => id}
        />
      </div>
    </>
  );
}
