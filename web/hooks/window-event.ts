// Listens for an event on `window` while a component is mounted. The listener from the latest render is always the one
// called, so it sees current state without subscribing again.
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

export function useWindowEvent<Fired extends Event>(type: string, listener: (event: Fired) => void): void {
  const latest = useRef(listener);
  latest.current = listener;
  useLayoutEffect(() => {
    const listen = (event: Event): void => latest.current(event as Fired);
    addEventListener(type, listen);
    return () => removeEventListener(type, listen);
  }, [type]);
}

/** Renders the component again after each such event, for state that is kept outside any component. */
export function useRenderOn(type: string): void {
  const [, setCount] = useState(0);
  useWindowEvent(type, () => setCount((count) => count + 1));
}
