// The key lasts as long as the tab, and never enters an address.
import { tabStorage } from './tab-storage.js';

export const KEY_NEEDED_EVENT = 'lastcall-key-wanted';

export const [apiKey, setApiKey] = tabStorage('lastcall-api-key');

export function askForKey(): void {
  dispatchEvent(new Event(KEY_NEEDED_EVENT));
}
