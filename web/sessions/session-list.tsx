// The Sessions view, on which the page opens: a table of the service's sessions, each with a link to its own view,
// beside the form that creates one.
import type { VNode } from 'preact';
import { formatNumber } from '../../src/number-format.js';
import { api, dataOf, type Session } from '../api.js';
import { nameAndDate } from '../components/list-columns.js';
import { PagedTable } from '../components/paged-table.js';
import { formatScoreRatio } from '../components/scores.js';
import { Badge } from '../components/status.js';
import type { Column } from '../components/table.js';
import { POLL_MS } from '../hooks/remote.js';
import { NewSession } from './new-session.js';
import { describeSetup, nameOf } from './session-labels.js';

const COLUMNS: Column<Session>[] = [
  ...nameAndDate({ heading: 'Session', view: 'sessions', nameOf, describe: describeSetup }),
  { heading: 'Jobs', class: 'number', cell: ({ jobCount }) => formatNumber(jobCount) },
  { heading: 'Ratio', class: 'number strong', cell: ratioOrState },
];

export function SessionList(): VNode {
  return (
    <>
      <h1>Sessions</h1>
      <p class="lead">
        A session is one stream of jobs. Each gets its machine as it arrives, and the last one closes it.
      </p>
      <div class="columns">
        <NewSession />
        <PagedTable<Session>
          label="Sessions"
          load={async (page, show, signal) => {
            const query = { ...page, status: (show as Session['status']) || undefined };
            const { sessions, nextCursor } = await dataOf(
              api.GET('/v1/sessions', { params: { query }, signal }),
            );
            return { items: sessions, nextCursor };
          }}
          following={{ pollMs: () => POLL_MS }}
          filters={[
            ['open', 'Open'],
            ['closed', 'Closed'],
          ]}
          searchHint="Name"
          whenEmpty="No sessions yet. Create one, and post a few jobs to it. Sessions of other clients appear here too."
          columns={COLUMNS}
          keyOf={({ id }) => id}
        />
      </div>
    </>
  );
}

function ratioOrState({ result }: Session): VNode | string {
  if (!result) return <Badge state="open" />;
  return result.optimum.status === 'pending' ? <Badge state="searching" /> : formatScoreRatio(result.ratio);
}
