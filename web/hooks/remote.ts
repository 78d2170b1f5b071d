// Loads data from the service for a component, and keeps it up to date.
//
// `useRemote` sends a request whenever its inputs change. It aborts the previous request first, so a late reply can
// never overwrite a newer one. It can also debounce inputs and poll, and it retries errors that may be temporary. Polls
// and retries pause while the tab is hidden.
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { isRetryable } from '../api.js';

export interface Remote<Value> {
  /** The most recent value that loaded. It is kept while the next one loads, and after an error. */
  value: Value | null;
  error: Error | null;
  /** True until the first value or error arrives for the current inputs. Polls do not set it. */
  busy: boolean;
  reload: () => void;
}

interface Options<Value> {
  /** How long the inputs must stay unchanged before a request is sent. There is no delay before the first reply. */
  debounceMs?: number;
  /** Whether to poll again after loading this value. */
  pollWhile?: (value: Value) => boolean;
  /** Whether this value is unlikely to change, so that SLOW_POLL_MS applies in place of POLL_MS. */
  pollsSlowly?: (value: Value) => boolean;
}

/** The pause between polls. Raising it spares the service, and the page shows changes later. */
const POLL_MS = 1000;
/** The same pause, for a value that is unlikely to change. */
const SLOW_POLL_MS = 4000;
/** The pause after a retryable error. Raising it makes the page slower to recover from an outage. */
const RETRY_MS = 3000;
/**
 * The pause after a poll is at least this many times as long as the poll took, so that watching a large session uses
 * little of the service's time. Raising it makes such a view update less often.
 */
const PAUSE_FACTOR = 4;

/** `load` receives the previous value, so that a poll can reuse the parts that have not changed. */
export function useRemote<Value>(
  load: (signal: AbortSignal, previous: Value | null) => Promise<Value>,
  inputs: unknown[],
  { debounceMs = 0, pollWhile, pollsSlowly }: Options<Value> = {},
): Remote<Value> {
  const [reloads, setReloads] = useState(0);
  // A new object for each change of inputs and each reload. An outcome is current only if it carries this object.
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
