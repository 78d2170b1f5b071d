// The one way in which a component loads data from the service, and follows its changes.
//
// `useRemote` sends a request whenever its inputs change. It aborts the previous request first, so a late reply can
// never overwrite a newer one. A view polls only a cheap summary, with `pollMs`. Each costly part of the view, such as a
// chart, names what it depends on in `refreshOn`, and is loaded again only when that changes.
//
// An error that may be temporary, which includes running out of time (time-limits.ts), is reported to outage.ts, and the
// request is repeated. Nothing is repeated while the tab is hidden.
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { isRetryable } from '../api.js';
import { RETRY_MS, setFailing, sleep } from '../outage.js';

export interface Remote<Value> {
  /** The most recent value that loaded. It is kept while the next one loads, and after an error. */
  value: Value | null;
  /** An error that repeating the request would not mend. */
  error: Error | null;
  /** True until the first value or such an error arrives for the current inputs. */
  busy: boolean;
}

export interface Following<Value> {
  /** The pause before the next poll, or null if this value will not change. */
  pollMs?: (value: Value) => number | null;
  /** A change of this repeats the request. Unlike a change of inputs, it lets the request that is under way finish. */
  refreshOn?: unknown;
}

interface Options<Value> extends Following<Value> {
  /** How long the inputs must stay unchanged before a request is sent. There is no delay before the first reply. */
  debounceMs?: number;
}

/** `previous` is the reply to the request before, if that had the same inputs and succeeded. */
type Load<Value> = (signal: AbortSignal, previous: Value | null) => Promise<Value>;

/** The usual pause between polls. Raising it spares the service, and the page shows changes later. */
export const POLL_MS = 1000;
/**
 * A refresh waits this many times as long as the request usually takes, so that watching a large session or queue uses
 * little of the service's time. Raising it makes such a view update less often.
 */
const PAUSE_FACTOR = 4;
/** The longest such pause. Raising it lets the chart of a very large session or queue fall further behind. */
const MAX_PAUSE_MS = 8000;

export function useRemote<Value>(
  load: Load<Value>,
  inputs: unknown[],
  options: Options<Value> = {},
): Remote<Value> {
  // This is a new object for each change of inputs. An outcome is current only if it carries the latest one.
  const token = useMemo(() => ({}), inputs);
  const [outcome, setOutcome] = useState<{ token: object; value: Value | null; error: Error | null }>();
  const latest = useRef({ load, options });
  latest.current = { load, options };
  const onRefresh = useRef(() => {});
  useEffect(() => onRefresh.current(), [options.refreshOn]);

  /** Sends one request, and returns its value or its error. */
  async function request(
    signal: AbortSignal,
    previous: Value | null,
  ): Promise<{ value: Value } | { error: Error }> {
    const reply = await latest.current.load(signal, previous).then(
      (value) => ({ value, error: null }),
      (error: Error) => ({ error }),
    );
    if (!signal.aborted) {
      const willRetry = isRetryable(reply.error);
      setFailing(token, willRetry ? reply.error : null);
      if (!willRetry) setOutcome((before) => ({ token, value: before?.value ?? null, ...reply }));
    }
    return reply;
  }

  async function follow(signal: AbortSignal): Promise<void> {
    await sleep(outcome ? (options.debounceMs ?? 0) : 0);
    let [previous, previousMs] = [null as Value | null, 0];
    while (!signal.aborted) {
      const { refreshOn, pollMs } = latest.current.options;
      const started = performance.now();
      const reply: { value: Value } | { error: Error } = await request(signal, previous);
      const tookMs = performance.now() - started;
      previous = 'value' in reply ? reply.value : null;

      const pauseMs = 'value' in reply ? pollMs?.(reply.value) : isRetryable(reply.error) ? RETRY_MS : null;
      if (typeof pauseMs === 'number') await sleep(pauseMs);
      else {
        // The shorter of two times counts, so that a single stall is not taken for a costly request.
        await sleep(Math.min(MAX_PAUSE_MS, PAUSE_FACTOR * Math.min(tookMs, previousMs)));
        while (!signal.aborted && latest.current.options.refreshOn === refreshOn)
          await new Promise<void>((resolve) => (onRefresh.current = resolve));
      }
      previousMs = tookMs;
      while (document.hidden)
        await new Promise((resolve) =>
          document.addEventListener('visibilitychange', resolve, { once: true, signal }),
        );
    }
  }

  useEffect(() => {
    const controller = new AbortController();
    void follow(controller.signal);
    return () => {
      controller.abort();
      setFailing(token, null);
    };
  }, [token]);

  return { value: outcome?.value ?? null, error: outcome?.error ?? null, busy: outcome?.token !== token };
}
