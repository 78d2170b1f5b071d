// The one table for every long list: sessions, queues, and the jobs of either. It has a search field, a filter and
// paging. The service does all three, so the size of the list does not matter, and all three are kept in the address.
import type { ComponentChildren, VNode } from 'preact';
import { LABELS, placeError } from '../field-errors.js';
import { type Following, useRemote } from '../hooks/remote.js';
import { useSettings } from '../hooks/view-state.js';
import { type Options, Select, TextField } from './fields.js';
import { ErrorMessage, Progress } from './status.js';
import { Table, type TableProps } from './table.js';

/** The rows on one page. Raising it makes the views longer. */
const PAGE_SIZE = 15;

/** `pages` has the cursors of all pages after the first, up to the current one, since the API only pages forwards. */
const DEFAULTS = { search: '', show: '', pages: '' };

export interface PageQuery {
  limit: number;
  cursor?: string;
  search?: string;
}

interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

interface Props<Item> extends TableProps<Item> {
  /** `show` is the value of the chosen filter, or '' for all. */
  load: (query: PageQuery, show: string, signal: AbortSignal) => Promise<Page<Item>>;
  following: Following<Page<Item>>;
  filters: Options;
  /** Says what the search looks at. */
  searchHint: string;
  whenEmpty: string;
  /** A remark below the table. */
  children?: ComponentChildren;
}

export function PagedTable<Item>({
  load,
  following,
  filters,
  searchHint,
  whenEmpty,
  children,
  ...table
}: Props<Item>): VNode {
  const [{ search, show, pages }, change] = useSettings(DEFAULTS);
  const cursors = pages ? pages.split(',') : [];
  const query = { limit: PAGE_SIZE, cursor: cursors.at(-1), search: search.trim() || undefined };
  const {
    value: page,
    error,
    busy,
  } = useRemote((signal) => load(query, show, signal), [query.cursor, query.search, show], {
    ...following,
    debounceMs: 150,
  });
  const errors = placeError(error, ['search']);
  const isNarrowed = Boolean(query.search || show || pages);
  const turnTo = (to: string[]): void => change({ pages: to.join() });

  return (
    <section class="card results" aria-busy={busy}>
      <div class="filters">
        <TextField
          label={`${LABELS.search} ${table.label.toLowerCase()}`}
          type="search"
          placeholder={searchHint}
          value={search}
          error={errors.search}
          onValue={(typed) => change({ search: typed, pages: '' })}
        />
        <Select
          label="Show"
          options={[['', 'All'], ...filters]}
          value={show}
          onValue={(chosen) => change({ show: chosen, pages: '' })}
        />
      </div>
      {busy && <Progress>Loading…</Progress>}
      <ErrorMessage message={errors.other} />
      {page && !error && (
        <div class={busy ? 'scrolling stale' : 'scrolling'}>
          {page.items.length > 0 ? (
            <Table {...table} items={page.items} />
          ) : (
            <p class="empty">{isNarrowed ? 'Nothing matches.' : whenEmpty}</p>
          )}
        </div>
      )}
      {(cursors.length > 0 || page?.nextCursor) && (
        <div class="buttons">
          <button aria-disabled={cursors.length === 0} onClick={() => turnTo(cursors.slice(0, -1))}>
            Previous
          </button>
          {/* While a page is loading, `nextCursor` is still that of the page before. */}
          <button
            aria-disabled={!page?.nextCursor}
            onClick={() => !busy && page?.nextCursor && turnTo([...cursors, page.nextCursor])}
          >
            Next
          </button>
          <span class="muted">Page {cursors.length + 1}</span>
        </div>
      )}
      {children}
    </section>
  );
}
