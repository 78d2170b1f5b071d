import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { isRetryable } from '../api.js';

export interface Remote<Value> {
  /** The latest that arrived. It stays while the next one loads, and after an error. */
  value: Value | null;
  error: Error | null;
  /** Whether the present inputs are still unanswered. */
  busy: boolean;
  reload: () => void;
}

interface Options<Value> {
  /** How long the inputs must rest before a request goes out. The first one does not wait. */
  debounceMs?: number;
  /** Whether to ask again after this answer. */
  pollWhile?: (value: Value) => boolean;
  /** Whether this answer seldom changes, so that it is asked for less often. */
  pollsSlowly?: (value: Value) => boolean;
}

const POLL_MS = 1000;
const SLOW_POLL_MS = 4000;
const RETRY_MS = 3000;
/** A slow answer earns a longer pause, so that watching a long session takes little of the service's time. */
const PAUSE_FACTOR = 4;

/** Loads a value whenever the inputs change. That aborts the request before, so no stale reply shows. */
export function useRemote<Value>(
  load: (signal: AbortSignal, previous: Value | null) => Promise<Value>,
  inputs: unknown[],
  { debounceMs = 0, pollWhile, pollsSlowly }: Options<Value> = {},
): Remote<Value> {
  const [reloads, setReloads] = useState(0);
  const requestToken = useMemo(() => ({}), [...inputs, reloads]);
  const [outcome, setOutcome] = useState<{ token: object; error: Error | null } | null>(null);
  const latest = useRef<Value | null>(null);

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;

    async function request(): Promise<void> {
      const started = performance.now();
      let pauseMs: number | null = null;
      try {
        const value = await load(signal, latest.current);
        if (signal.aborted) return;
        latest.current = value;
        setOutcome({ token: requestToken, error: null });
        const minPauseMs = pollsSlowly?.(value) ? SLOW_POLL_MS : POLL_MS;
        if (pollWhile?.(value)) pauseMs = Math.max(minPauseMs, PAUSE_FACTOR * (performance.now() - started));
      } catch (error) {
        if (signal.aborted) return;
        setOutcome({ token: requestToken, error: error as Error });
        if (isRetryable(error)) pauseMs = RETRY_MS;
      }
      if (pauseMs !== null) timer = setTimeout(requestOnceVisible, pauseMs);
    }

    function requestOnceVisible(): void {
      if (document.hidden)
        document.addEventListener('visibilitychange', requestOnceVisible, { once: true, signal });
      else void request();
    }

    let timer = setTimeout(() => void request(), outcome ? debounceMs : 0);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [requestToken]);

  return {
    value: latest.current,
    error: outcome?.error ?? null,
    busy: outcome?.token !== requestToken,
    reload: () => setReloads((count) => count + 1),
  };
}
