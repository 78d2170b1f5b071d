// The list of sessions or of queues: one page at a time, newest first, with Newer and Older buttons. The page on show
// is polled, so that changes made by other clients appear.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useRemote } from '../hooks/remote.js';
import { ErrorMessage, Progress } from './status.js';

const PAGE_SIZE = 15;
const DATE_TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const formatDateTime = (time: string): string => DATE_TIME.format(new Date(time));

interface Props<Item> {
  load: (
    query: { limit: number; cursor?: string },
    signal: AbortSignal,
  ) => Promise<{ items: Item[]; nextCursor: string | null }>;
  table: (items: Item[]) => VNode;
  whenEmpty: string;
}

export function PagedList<Item>({ load, table, whenEmpty }: Props<Item>): VNode {
  // The cursor of each page after the first, up to the current one. The API only pages forwards, so Newer pops this
  // stack.
  const [cursors, setCursors] = useState<string[]>([]);
  const cursor = cursors.at(-1);
  const {
    value: page,
    error,
    busy,
  } = useRemote((signal) => load({ limit: PAGE_SIZE, cursor }, signal), [cursor], {
    pollWhile: () => true,
  });

  return (
    <div class="stack results" aria-busy={busy}>
      {busy ? <Progress>Loading…</Progress> : <ErrorMessage error={error} />}
      {page?.items.length === 0 && <p class="card empty">{whenEmpty}</p>}
      {page && page.items.length > 0 && <section class="card">{table(page.items)}</section>}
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
  );
}
