// The changes to sessions that the user has made and the service has not yet confirmed.
//
// A user can act faster than a slow connection answers, and the order of changes decides where jobs go. So all changes
// to a session wait here, and are sent one at a time. Each is repeated until the service answers, even after a reload
// or while another view is open. If the service refuses one, it stays until the user removes it or asks for another
// try, and holds back those behind it.
import { ApiError, newIdempotencyKey } from '../api.js';
import { useRenderOn } from '../hooks/window-event.js';
import { persistently } from '../outage.js';
import { recall, remember, STORED_EVENT } from '../tab-storage.js';
import { type Change, send } from './changes.js';

export interface Waiting<Kind extends Change = Change> {
  session: string;
  /** Identifies the entry, and is its idempotency key. */
  key: string;
  change: Kind;
  /** The error with which it was refused, as plain data that the tab can store. */
  refusal?: { message: string; code?: string };
}

export const allWaiting = (): Waiting[] => recall<Waiting[]>('outbox') ?? [];

const waitingFor = (session: string): Waiting[] => allWaiting().filter((each) => each.session === session);

export function useWaiting(session: string): Waiting[] {
  useRenderOn(STORED_EVENT);
  return waitingFor(session);
}

export const errorOf = ({ refusal }: Waiting): Error | null =>
  refusal ? new ApiError(refusal.message, false, refusal.code) : null;

/** What the service remarked about the latest list that this tab has posted to a session. */
export const listNotesOf = (session: string): string[] => recall(`list notes ${session}`) ?? [];

export function enqueue(session: string, change: Change): void {
  remember('outbox', [...allWaiting(), { session, key: newIdempotencyKey(), change }]);
  void sendAll(session);
}

/** Edits a refused change, which keeps its place in the order. */
export const amend = (entry: Waiting, change: Change): void => replace(entry, [{ ...entry, change }]);

export function retry(entry: Waiting, change = entry.change): void {
  replace(entry, [{ ...entry, change, refusal: undefined }]);
  void sendAll(entry.session);
}

export function remove(entry: Waiting): void {
  underWay.get(entry.key)?.abort();
  replace(entry, []);
  void sendAll(entry.session);
}

export function removeAll(session: string): void {
  // Starting from the end keeps each removal from releasing the changes behind it.
  for (const entry of waitingFor(session).toReversed()) remove(entry);
}

/** Call this when the user has entered another API key. */
export function retryWithNewKey(): void {
  for (const entry of allWaiting())
    if (entry.refusal?.code === 'unauthorized' || entry.refusal?.code === 'forbidden') retry(entry);
}

/** Call this when the page has loaded, since changes may be left from before a reload. */
export function resumeSending(): void {
  for (const { session } of allWaiting()) void sendAll(session);
}

function replace({ key }: Waiting, by: Waiting[]): void {
  remember(
    'outbox',
    allWaiting().flatMap((entry) => (entry.key === key ? by : entry)),
  );
}

function nextToSend(session: string): Waiting | undefined {
  const waiting = waitingFor(session);
  if (!waiting[0]?.refusal) return waiting[0];
  // A machine may come back ahead of a refused change, which may have been refused because all machines were out.
  return waiting.find(
    ({ refusal, change }) => !refusal && change.kind === 'availability' && change.available,
  );
}

/** The sessions for which `sendAll` is running. */
const sending = new Set<string>();

/** The entries that are being sent, by their keys, each with the means to stop that. */
const underWay = new Map<string, AbortController>();

export const isUnderWay = ({ key }: Waiting): boolean => underWay.has(key);

async function sendAll(session: string): Promise<void> {
  if (sending.has(session)) return;
  sending.add(session);
  for (let entry = nextToSend(session); entry; entry = nextToSend(session)) await sendOne(entry);
  sending.delete(session);
}

async function sendOne(entry: Waiting): Promise<void> {
  const { session, change, key } = entry;
  const controller = new AbortController();
  const { signal } = controller;
  underWay.set(key, controller);
  try {
    const reply = await persistently(() => send(session, change, key, signal), signal);
    if (change.kind === 'list' && 'notes' in reply) remember(`list notes ${session}`, reply.notes);
    replace(entry, []);
  } catch (error) {
    const { message, code } = error as ApiError;
    // If the user has removed the entry, there is none to replace.
    replace(entry, [{ ...entry, refusal: { message, code } }]);
  } finally {
    underWay.delete(key);
  }
}
