// The page's address has the form `#/view/id?settings`. All of it is in the hash, so neither the server nor a proxy needs
// to know the page's routes.
//
// Each view's settings are kept in the tab's storage, and the address follows them after a short delay. An address with
// other settings, such as a bookmark, replaces them. An address with none, such as a link in the header, gets them back.
import { recall, remember } from './tab-storage.js';

/**
 * How long the settings must stay unchanged before they are written to the address. Browsers limit how often it may
 * change, and dragging a slider would exceed that limit. Raising it makes the address lag further behind the form.
 */
const DEBOUNCE_MS = 300;

export const FIRST_VIEW = 'sessions';

interface Kept {
  query: string;
  /** The query as the address last showed it. The Back button may bring that back when it is out of date. */
  shown: string;
}

const keptFor = (path: string): Kept => recall<Kept>(`${path}?`) ?? { query: '', shown: '' };

/** For example "queues/42" for `#/queues/42?round=1`. */
export function currentPath(): string {
  return location.hash.split('?', 1)[0]!.replace(/^#\/?|\/$/g, '') || FIRST_VIEW;
}

export const settingsOf = (path: string): URLSearchParams => new URLSearchParams(keptFor(path).query);

/**
 * Call this after each navigation, before the view is shown. A reload uses the address as it was when the reload began,
 * so its settings are never newer than those that were kept.
 */
export function readAddress({ isReload = false } = {}): void {
  const path = currentPath();
  const query = new URLSearchParams(/\?(.*)/.exec(location.hash)?.[1]).toString();
  const kept = recall<Kept>(`${path}?`);
  const isNew = query !== '' && (!kept || (!isReload && query !== kept.shown));
  if (isNew) remember(`${path}?`, { query, shown: query });
  else if (kept) writeAddress(path);
}

/**
 * Waits for `work`, and opens the path that it returns, unless the user has gone to another view meanwhile. With
 * `replace`, the Back button skips the current view.
 */
export async function goAfter(work: () => Promise<string>, { replace = false } = {}): Promise<void> {
  const from = currentPath();
  const to = await work();
  if (currentPath() === from) location[replace ? 'replace' : 'assign'](`#/${to}`);
}

let pendingWrite: number | undefined;

export function setSettings(path: string, settings: URLSearchParams): void {
  remember(`${path}?`, { ...keptFor(path), query: settings.toString() });
  clearTimeout(pendingWrite);
  pendingWrite = setTimeout(() => writeAddress(path), DEBOUNCE_MS);
}

function writeAddress(path: string): void {
  // The user may have gone to another view during the delay.
  if (path !== currentPath()) return;
  const { query } = keptFor(path);
  history.replaceState(null, '', `#/${path}${query && `?${query}`}`);
  remember(`${path}?`, { query, shown: query });
}
