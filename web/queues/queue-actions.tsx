// The buttons at the top of a queue's view, which export its jobs as CSV and delete it.
import type { VNode } from 'preact';
import { api, dataOf } from '../api.js';
import { download } from '../download.js';
import { useAction } from '../hooks/action.js';
import { ErrorMessage, Progress } from '../components/status.js';

export function QueueActions({ id }: { id: string }): VNode {
  const { run, busy, error } = useAction();
  const params = { path: { id } };

  async function exportJobs(): Promise<void> {
    const options = { params, headers: { Accept: 'text/csv' }, parseAs: 'blob' } as const;
    download(await dataOf(api.GET('/v1/queues/{id}/jobs', options)), `${id}.csv`);
  }

  async function remove(): Promise<void> {
    if (!confirm('Delete this queue and its results? Machines still working on it will stop with an error.'))
      return;
    await dataOf(api.DELETE('/v1/queues/{id}', { params }));
    location.replace('#/queues');
  }

  return (
    <div class="buttons">
      <ErrorMessage error={error} />
      {busy && <Progress>Working…</Progress>}
      <button onClick={() => run(exportJobs)}>Export CSV</button>
      <button class="bad" onClick={() => run(remove)}>
        Delete
      </button>
    </div>
  );
}
