// The one way in which a view keeps what the user has entered or chosen. These hooks are like `useState`, but the state
// belongs to the view's address and not to a component. So it survives a reload and a visit to another view, and all
// components of a view that name the same field share it. The setter takes only the fields that change.
import { useState } from 'preact/hooks';
import { currentPath, setSettings, settingsOf } from '../address.js';
import { recall, remember, STORED_EVENT } from '../tab-storage.js';
import { useRenderOn } from './window-event.js';

export type ViewState<State> = [State, (change: Partial<State>) => void];

/** For short texts that are worth sharing, such as a search. Those that differ from their defaults are in the address. */
export function useSettings<State extends Record<keyof State, string>>(defaults: State): ViewState<State> {
  return useFields(
    defaults,
    (path, field) => settingsOf(path).get(field),
    (path, field, value) => {
      const settings = settingsOf(path);
      if (value === undefined) settings.delete(field);
      else settings.set(field, value as string);
      setSettings(path, settings);
    },
  );
}

/** For what is too long or too private for the address, such as a job list. It stays in this tab. */
export function useDrafts<State extends object>(defaults: State): ViewState<State> {
  return useFields(
    defaults,
    (path, field) => recall(`${path} ${field}`),
    (path, field, value) => remember(`${path} ${field}`, value),
  );
}

/** `write` gets `undefined` for a field that has its default again. */
function useFields<State extends object>(
  defaults: State,
  read: (path: string, field: string) => unknown,
  write: (path: string, field: string, value: unknown) => void,
): ViewState<State> {
  // The path is read once, since a reply may change the state after the user has left the view.
  const [path] = useState(currentPath);
  useRenderOn(STORED_EVENT);
  const entries = Object.entries(defaults).map(([field, value]) => [field, read(path, field) ?? value]);
  const change = (to: Partial<State>): void => {
    for (const [field, value] of Object.entries(to))
      write(path, field, value === defaults[field as keyof State] ? undefined : value);
  };
  return [Object.fromEntries(entries) as State, change];
}
