// The buttons at the top of a session's view, which export its jobs as CSV, close it early and delete it.
import type { VNode } from 'preact';
import { api, dataOf, type Session } from '../api.js';
import { download } from '../download.js';
import { useAction } from '../hooks/action.js';
import { ErrorMessage, Progress } from '../components/status.js';

export function SessionActions({ session, onChange }: { session: Session; onChange: () => void }): VNode {
  const { run, busy, error } = useAction();
  const path = { id: session.id };

  async function exportJobs(): Promise<void> {
    const options = { params: { path }, headers: { Accept: 'text/csv' }, parseAs: 'blob' } as const;
    download(await dataOf(api.GET('/v1/sessions/{id}/jobs', options)), `${session.id}.csv`);
  }

  async function close(): Promise<void> {
    if (!confirm('Close this session with no last job? That breaks the promise, and it takes no more jobs.'))
      return;
    await dataOf(api.POST('/v1/sessions/{id}/close', { params: { path, query: { wait: 0 } } }));
    onChange();
  }

  async function remove(): Promise<void> {
    if (!confirm('Delete this session and all its jobs?')) return;
    await dataOf(api.DELETE('/v1/sessions/{id}', { params: { path } }));
    location.replace('#/sessions');
  }

  return (
    <div class="buttons">
      <ErrorMessage error={error} />
      {busy && <Progress>Working…</Progress>}
      <button onClick={() => run(exportJobs)}>Export CSV</button>
      {session.status === 'open' && <button onClick={() => run(close)}>Close</button>}
      <button class="bad" onClick={() => run(remove)}>
        Delete
      </button>
    </div>
  );
}
