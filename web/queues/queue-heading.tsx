// The heading of a queue's view, with the buttons that export the jobs of one round as CSV, and delete the queue. Its
// state is always that of the latest round.
import type { VNode } from 'preact';
import { goAfter } from '../address.js';
import { api, dataOf, type Queue } from '../api.js';
import { type Command, ViewHeading } from '../components/view-heading.js';
import { download } from '../download.js';
import { describeSetup, nameOf, stateOf } from './queue-labels.js';

export function QueueHeading({ queue, round }: { queue: Queue; round: number }): VNode {
  const path = { id: queue.id };
  const fullName = queue.build === null ? nameOf(queue) : `${nameOf(queue)}, build ${queue.build}`;
  const state = stateOf(queue);

  async function deleteQueue(): Promise<string> {
    await dataOf(api.DELETE('/v1/queues/{id}', { params: { path } }));
    return 'queues';
  }

  const exportJobs: Command = {
    label: 'Export CSV',
    async run() {
      const options = {
        params: { path, query: { round } },
        headers: { Accept: 'text/csv' },
        parseAs: 'blob',
      } as const;
      const csv = await dataOf(api.GET('/v1/queues/{id}/jobs', options));
      download(csv, queue.round > 1 ? `${fullName}, round ${round}` : fullName, 'csv');
    },
  };
  const remove: Command = {
    label: 'Delete',
    question: `Delete "${fullName}" and its results?${state === 'running' ? ' Its workers will stop with an error.' : ''}`,
    isDestructive: true,
    run: () => goAfter(deleteQueue, { replace: true }),
  };
  return (
    <ViewHeading
      name={nameOf(queue)}
      state={state}
      description={describeSetup(queue)}
      commands={[exportJobs, remove]}
    />
  );
}
