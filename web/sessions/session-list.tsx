// The Sessions view: a paged table of the service's sessions, each with a link to its own view, beside the form that
// creates one.
import type { VNode } from 'preact';
import { formatNumber } from '../../src/number-format.js';
import { api, dataOf, type Session } from '../api.js';
import { formatDateTime, PagedList } from '../components/paged-list.js';
import { formatScoreRatio } from '../components/scores.js';
import { Badge } from '../components/status.js';
import { NewSession } from './new-session.js';
import { describeSetup, nameOf } from './session-labels.js';

export function SessionList(): VNode {
  return (
    <>
      <h1>Sessions</h1>
      <p class="lead">
        A session is one stream of jobs. Each gets its machine as it arrives, and the last one closes it.
      </p>
      <div class="columns">
        <NewSession />
        <PagedList<Session>
          load={async (query, signal) => {
            const { sessions, nextCursor } = await dataOf(
              api.GET('/v1/sessions', { params: { query }, signal }),
            );
            return { items: sessions, nextCursor };
          }}
          table={(sessions) => <SessionTable sessions={sessions} />}
          whenEmpty="No sessions yet. Those that other clients create appear here too."
        />
      </div>
    </>
  );
}

function SessionTable({ sessions }: { sessions: Session[] }): VNode {
  return (
    <table aria-label="Sessions">
      <thead>
        <tr>
          <th>Session</th>
          <th class="wide-only">Created</th>
          <th class="number">Jobs</th>
          <th class="number">Ratio</th>
        </tr>
      </thead>
      <tbody>
        {sessions.map((session) => (
          <tr key={session.id}>
            <td class="name">
              <a href={`#/sessions/${session.id}`}>{nameOf(session)}</a>
              <small>{describeSetup(session)}</small>
            </td>
            <td class="wide-only muted when">{formatDateTime(session.createdAt)}</td>
            <td class="number">{formatNumber(session.jobCount)}</td>
            <td class="number strong">{ratioOrState(session)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function ratioOrState({ result }: Session): VNode | string {
  if (!result) return <Badge state="open" />;
  return result.optimum.status === 'pending' ? <Badge state="searching" /> : formatScoreRatio(result.ratio);
}
