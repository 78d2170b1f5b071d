// The changes to sessions that the user has made and the service has not yet confirmed.
//
// A user can act faster than a slow connection answers, and the order of changes decides where jobs go. So all changes
// to a session wait here, and are sent one at a time. Each is repeated until the service answers, even after a reload
// or while another view is open. If the service refuses one, it stays until the user removes it or asks for another
// try, and holds back the jobs behind it.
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
  replace(entry, []);
  void sendAll(entry.session);
}

export function removeAll(session: string): void {
  for (const entry of waitingFor(session)) replace(entry, []);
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

/** The entry that is being sent, or is about to be. */
export function nextToSend(session: string): Waiting | undefined {
  const waiting = waitingFor(session);
  if (!waiting[0]?.refusal) return waiting[0];
  // Corrections may pass a refused change, since it may take one, such as bringing a machine back, to mend the cause.
  return waiting.find(
    ({ refusal, change: { kind } }) => !refusal && (kind === 'size' || kind === 'availability'),
  );
}

/** The sessions for which `sendAll` is running. */
const sending = new Set<string>();

async function sendAll(session: string): Promise<void> {
  if (sending.has(session)) return;
  sending.add(session);
  for (let entry = nextToSend(session); entry; entry = nextToSend(session)) await sendOne(entry);
  sending.delete(session);
}

async function sendOne(entry: Waiting): Promise<void> {
  const { session, change, key } = entry;
  const isRemoved = (): boolean => !allWaiting().some((each) => each.key === key);
  try {
    const reply = await persistently(async () => (isRemoved() ? {} : send(session, change, key)));
    if (change.kind === 'list' && 'notes' in reply) remember(`list notes ${session}`, reply.notes);
    replace(entry, []);
  } catch (error) {
    const { message, code } = error as ApiError;
    replace(entry, [{ ...entry, refusal: { message, code } }]);
  }
}
