// Values that last until the tab closes, and so survive a reload. They are held in memory, and copied to the browser's
// `sessionStorage` as JSON.

/** Fired on `window` after any value has changed. */
export const STORED_EVENT = 'lastcall-stored';

/**
 * In characters. A longer string is copied as null, so it lasts only until a reload. Browsers allow about five million
 * characters in all, so raising this lets one file crowd out everything else.
 */
const MAX_STRING_LENGTH = 2_000_000;

const PREFIX = 'lastcall ';
const values = new Map<string, unknown>();
/** The keys whose values the browser has refused to store. */
const unsaved = new Set<string>();

export function recall<Value>(key: string): Value | undefined {
  if (!values.has(key)) values.set(key, load(key));
  return values.get(key) as Value | undefined;
}

/** Stores a value that JSON can hold. `undefined` removes the key. */
export function remember(key: string, value: unknown): void {
  values.set(key, value);
  unsaved.delete(key);
  try {
    // Remove the old value first, so that it cannot come back if there is no room for the new one.
    sessionStorage.removeItem(PREFIX + key);
    if (value !== undefined) sessionStorage.setItem(PREFIX + key, JSON.stringify(value, withoutLongStrings));
  } catch {
    if (value !== undefined) unsaved.add(key);
  }
  dispatchEvent(new Event(STORED_EVENT));
}

/** Whether a reload would lose something, because the browser's storage is full or forbidden. */
export const hasUnsavedValues = (): boolean => unsaved.size > 0;

function withoutLongStrings(_key: string, value: unknown): unknown {
  return typeof value === 'string' && value.length > MAX_STRING_LENGTH ? null : value;
}

function load(key: string): unknown {
  try {
    return JSON.parse(sessionStorage.getItem(PREFIX + key) ?? 'null') ?? undefined;
  } catch {
    // If the browser forbids storage, merely reading `sessionStorage` throws.
    return undefined;
  }
}
