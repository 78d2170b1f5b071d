// The Queues view: a paged table of the service's queues, each with its progress and a link to its own view, beside a
// card that starts a demonstration.
import type { VNode } from 'preact';
import { formatNumber } from '../../src/number-format.js';
import { api, dataOf, type Queue } from '../api.js';
import { formatDateTime, PagedList } from '../components/paged-list.js';
import { Badge } from '../components/status.js';
import { NewDemonstration } from './demonstration-cards.js';
import { describeSetup, nameOf, outcomeOf } from './queue-labels.js';

export function QueueList(): VNode {
  return (
    <>
      <h1>Queues</h1>
      <p class="lead">
        A queue hands out a list as machines come free, going by the times that jobs really take.
      </p>
      <div class="columns">
        <NewDemonstration />
        <PagedList<Queue>
          load={async (query, signal) => {
            const { queues, nextCursor } = await dataOf(api.GET('/v1/queues', { params: { query }, signal }));
            return { items: queues, nextCursor };
          }}
          table={(queues) => <QueueTable queues={queues} />}
          whenEmpty="No queues yet. Queues created by lastcall run or by other clients appear here too."
        />
      </div>
    </>
  );
}

function QueueTable({ queues }: { queues: Queue[] }): VNode {
  return (
    <table aria-label="Queues">
      <thead>
        <tr>
          <th>Queue</th>
          <th class="wide-only">Created</th>
          <th class="number">Jobs passed</th>
          <th class="number">State</th>
        </tr>
      </thead>
      <tbody>
        {queues.map((queue) => (
          <tr key={queue.id}>
            <td class="name">
              <a href={`#/queues/${queue.id}`}>{nameOf(queue)}</a>
              <small>{describeSetup(queue)}</small>
            </td>
            <td class="wide-only muted when">{formatDateTime(queue.createdAt)}</td>
            <td class="number">
              {formatNumber(queue.counts.passed)} of {formatNumber(queue.jobCount)}
              {queue.counts.failed > 0 && (
                <small class="bad">{formatNumber(queue.counts.failed)} failed</small>
              )}
            </td>
            <td class="number">
              <Badge state={outcomeOf(queue)} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
