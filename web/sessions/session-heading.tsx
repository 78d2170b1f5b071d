// The heading of a session's view, with the buttons that export its jobs as CSV, close it early and delete it.
import type { VNode } from 'preact';
import { formatCount } from '../../src/number-format.js';
import { goAfter } from '../address.js';
import { api, dataOf, type Session } from '../api.js';
import { type Command, ViewHeading } from '../components/view-heading.js';
import { download } from '../download.js';
import { useUnposted, warningOf } from './drafts.js';
import { enqueue, removeAll } from './outbox.js';
import { describeSetup, endsGuarantee, nameOf, needsPromise } from './session-labels.js';

export function SessionHeading({ session }: { session: Session }): VNode {
  const path = { id: session.id };
  const name = nameOf(session);
  const { job, list } = useUnposted();
  const cost = needsPromise(session) && endsGuarantee(session, 'Closing it with no last job');

  async function deleteSession(): Promise<string> {
    await dataOf(api.DELETE('/v1/sessions/{id}', { params: { path } }));
    removeAll(session.id);
    return 'sessions';
  }

  const exportJobs: Command = {
    label: 'Export CSV',
    async run() {
      const options = { params: { path }, headers: { Accept: 'text/csv' }, parseAs: 'blob' } as const;
      download(await dataOf(api.GET('/v1/sessions/{id}/jobs', options)), name, 'csv');
    },
  };
  const close: Command = {
    label: 'Close',
    question: `${warningOf(job, list)}Close "${name}"? It will take no more jobs.${cost ? ` ${cost}` : ''}`,
    run: () => enqueue(session.id, { kind: 'close' }),
  };
  const remove: Command = {
    label: 'Delete',
    question: `Delete "${name}" and its ${formatCount(session.jobCount, 'job')}?`,
    isDestructive: true,
    run: () => goAfter(deleteSession, { replace: true }),
  };

  const commands = session.status === 'open' ? [exportJobs, close, remove] : [exportJobs, remove];
  return (
    <ViewHeading
      name={name}
      state={session.status}
      description={describeSetup(session)}
      commands={commands}
    />
  );
}
