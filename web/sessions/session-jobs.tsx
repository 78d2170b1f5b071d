// The table of a session's jobs, newest first. A click on a job shows it in the card above (job-card.tsx).
import type { VNode } from 'preact';
import { formatNumber } from '../../src/number-format.js';
import { api, dataOf, type Job, type Session } from '../api.js';
import { jobColumns } from '../components/job-columns.js';
import { PagedTable } from '../components/paged-table.js';
import { Badge } from '../components/status.js';
import { useChosenJob } from './job-card.js';

function sizeOf({ size, actualSize }: Job): VNode {
  const isCorrected = actualSize !== null && actualSize !== size;
  return (
    <>
      {formatNumber(size)}
      {isCorrected && <small>{actualSize === 0 ? 'cancelled' : `really ${formatNumber(actualSize)}`}</small>}
    </>
  );
}

export function SessionJobs({ session, onJob }: { session: Session; onJob: (seq: string) => void }): VNode {
  const [chosen] = useChosenJob();
  const columns = jobColumns<Job>({
    name: ({ seq, name, last }) => (
      <>
        <button class="link job" onClick={() => onJob(String(seq))}>
          #{seq} <bdi>{name}</bdi>
        </button>{' '}
        {last && <Badge state="last" />}
      </>
    ),
    extra: { heading: 'Size', class: 'number', cell: sizeOf },
  });

  return (
    <PagedTable<Job>
      label="Jobs"
      load={async (page, machine, signal) => {
        const query = { ...page, machine: machine || undefined, order: 'newest' } as const;
        const params = { path: { id: session.id }, query };
        const { jobs, nextCursor } = await dataOf(api.GET('/v1/sessions/{id}/jobs', { params, signal }));
        return { items: jobs, nextCursor };
      }}
      following={{ refreshOn: session.version }}
      filters={session.machines.map(({ name }) => [name, `On ${name}`])}
      searchHint="Name or number"
      whenEmpty="There are no jobs yet."
      columns={columns}
      keyOf={({ seq }) => seq}
      isMarked={({ seq }) => String(seq) === chosen}
    >
      {session.adjusted && (
        <small class="wide-only">
          Start and Finish are as they were when the job was posted. The chart has the later corrections.
        </small>
      )}
    </PagedTable>
  );
}
