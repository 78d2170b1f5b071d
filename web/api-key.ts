// The key lasts as long as the tab, and never enters an address.

const NAME = 'lastcall-api-key';
export const KEY_WANTED = 'lastcall-key-wanted';

/** Null where the browser forbids storage. The key then lasts until a reload. */
function storage(): Storage | null {
  try {
    return sessionStorage;
  } catch {
    return null;
  }
}

let key = storage()?.getItem(NAME) ?? '';

export const apiKey = (): string => key;

export function setApiKey(secret: string): void {
  key = secret;
  storage()?.setItem(NAME, secret);
}

export function askForKey(): void {
  dispatchEvent(new Event(KEY_WANTED));
}
