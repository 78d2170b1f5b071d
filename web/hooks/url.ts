// Keeps the page's state in the URL, so that a view can be reloaded, bookmarked or shared. The form is
// `#/view/id?settings`. All of it is in the hash, so neither the server nor a proxy needs to know the page's routes.
import { useEffect, useState } from 'preact/hooks';

/** For example, ['queues', '42'] for `#/queues/42`. */
export function currentPath(): string[] {
  return location.hash.split('?', 1)[0]!.split('/').slice(1);
}

/**
 * How long the settings must stay unchanged before they are written to the URL. Browsers limit how often the URL may
 * change, and dragging a slider would exceed that limit. Raising it makes the URL lag further behind the form.
 */
const DEBOUNCE_MS = 400;

/**
 * Like `useState`, but the settings are first read from the URL, and those that differ from their defaults are written
 * back to it. The setter takes only the settings that change.
 */
export function useUrlSettings<Settings extends Record<keyof Settings, string>>(
  view: string,
  defaults: Settings,
): [Settings, (change: Partial<Settings>) => void] {
  const [settings, setSettings] = useState(() => {
    const given = new URLSearchParams(location.hash.split('?')[1]);
    const entries = Object.entries(defaults).map(([name, defaultValue]) => [
      name,
      given.get(name) ?? defaultValue,
    ]);
    return Object.fromEntries(entries) as Settings;
  });

  useEffect(() => {
    const changed = Object.entries<string>(settings).filter(
      ([name, value]) => value !== defaults[name as keyof Settings],
    );
    const query = changed.length > 0 ? `?${new URLSearchParams(changed).toString()}` : '';
    const { hash } = location;
    const write = (): void => {
      // The user may have navigated elsewhere during the delay.
      if (location.hash === hash) history.replaceState(null, '', `#/${view}${query}`);
    };
    const timer = setTimeout(write, DEBOUNCE_MS);
    return () => clearTimeout(timer);
  }, [settings]);

  return [settings, (change) => setSettings((before) => ({ ...before, ...change }))];
}
