import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatNumber } from '../../src/charts/numbers.js';
import { api, dataOf, type Session } from '../api.js';
import { useRemote } from '../hooks/remote.js';
import { ratioWords } from '../parts/scores.js';
import { Problem, Progress } from '../parts/status.js';
import { NewSession } from './new-session.js';
import { describeSetup, nameOf } from './session-words.js';

const PAGE_SIZE = 15;
const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function SessionList(): VNode {
  const [cursors, setCursors] = useState<string[]>([]);
  const query = { limit: PAGE_SIZE, cursor: cursors.at(-1) };
  const {
    value: page,
    error,
    busy,
  } = useRemote((signal) => dataOf(api.GET('/v1/sessions', { params: { query }, signal })), [query.cursor], {
    pollWhile: () => true,
  });

  return (
    <>
      <h1>Sessions</h1>
      <p class="lead">
        A session is one stream of jobs. Each gets its machine as it arrives, and the last one closes it.
      </p>
      <div class="columns">
        <NewSession />
        <div class="stack results" aria-busy={busy}>
          {busy ? <Progress>Loading…</Progress> : <Problem error={error} />}
          {page?.sessions.length === 0 && (
            <p class="card empty">No sessions yet. Those that other clients create appear here too.</p>
          )}
          {page && page.sessions.length > 0 && (
            <section class="card">
              <SessionTable sessions={page.sessions} />
            </section>
          )}
          {(cursors.length > 0 || page?.nextCursor) && (
            <div class="buttons">
              <button disabled={cursors.length === 0} onClick={() => setCursors(cursors.slice(0, -1))}>
                Newer
              </button>
              <button
                disabled={!page?.nextCursor}
                onClick={() => busy || setCursors([...cursors, page!.nextCursor!])}
              >
                Older
              </button>
            </div>
          )}
        </div>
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
            <td class="wide-only muted">{WHEN.format(new Date(session.createdAt))}</td>
            <td class="number">{formatNumber(session.jobCount)}</td>
            <td class="number strong">{standingOf(session)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function standingOf({ result }: Session): VNode | string {
  if (!result) return <span class="badge open">open</span>;
  return result.optimum.status === 'pending' ? (
    <span class="badge">searching</span>
  ) : (
    ratioWords(result.ratio)
  );
}
