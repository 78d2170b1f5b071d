// An address is `#/view/id?settings`, which needs nothing of the server or of a proxy.
import { useEffect, useState } from 'preact/hooks';

export function currentPath(): string[] {
  return location.hash.split('?', 1)[0]!.split('/').slice(1);
}

/** Browsers limit how often the address may change, and a slider would pass that limit. */
const DEBOUNCE_MS = 400;

/** Settings that start from the address and are written back to it, so that it can be shared. */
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
      if (location.hash === hash) history.replaceState(null, '', `#/${view}${query}`);
    };
    const timer = setTimeout(write, DEBOUNCE_MS);
    return () => clearTimeout(timer);
  }, [settings]);

  return [settings, (change) => setSettings((before) => ({ ...before, ...change }))];
}
