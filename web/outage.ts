// Tracks which of the page's requests are failing and being repeated. While any is, the app shows one notice above the
// view, and the notice goes as soon as the last of them succeeds or is no longer wanted.
import { isRetryable } from './api.js';

/** Fired on `window` when the answer of `currentOutage` may have changed. */
export const OUTAGE_EVENT = 'lastcall-outage';

/** The pause before a failed request is repeated. Raising it makes the page slower to recover from an outage. */
export const RETRY_MS = 1500;

const failing = new Map<unknown, Error>();

/** Records the latest error of some request, or with null, that it is no longer failing. */
export function setFailing(request: unknown, error: Error | null): void {
  if (error) failing.set(request, error);
  else if (!failing.delete(request)) return;
  dispatchEvent(new Event(OUTAGE_EVENT));
}

export const currentOutage = (): Error | null => [...failing.values()][0] ?? null;

export const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * Repeats a request until it succeeds, is refused or is aborted. It is for writes that are safe to repeat, outside any
 * component.
 */
export async function persistently<Reply>(
  request: () => Promise<Reply>,
  signal?: AbortSignal,
): Promise<Reply> {
  try {
    for (;;) {
      try {
        return await request();
      } catch (error) {
        if (!isRetryable(error) || signal?.aborted) throw error;
        setFailing(request, error as Error);
        await sleep(RETRY_MS);
      }
    }
  } finally {
    setFailing(request, null);
  }
}
