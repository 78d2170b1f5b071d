// Holds the API key that the user has entered. The key lasts until the tab closes, and never appears in a URL.
import { recall, remember } from './tab-storage.js';

export const KEY_NEEDED_EVENT = 'lastcall-key-wanted';

export const apiKey = (): string => recall<string>('api-key') ?? '';
export const setApiKey = (key: string): void => remember('api-key', key);

/** Makes the app show the key form in place of the current view. */
export function askForKey(): void {
  dispatchEvent(new Event(KEY_NEEDED_EVENT));
}
