// Runs the asynchronous work behind a button, such as a delete or a download, and tracks whether it is still running
// and whether it failed. An error goes when the form is edited. When an outage ends, its error gives way to a request
// to try again, since nothing here is repeated by itself.
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { isRetryable } from '../api.js';
import { currentOutage, OUTAGE_EVENT } from '../outage.js';
import { useWindowEvent } from './window-event.js';

export interface Action {
  /** Does nothing while an earlier call is under way, so a double click acts once. */
  run: (work: () => Promise<unknown>) => void;
  busy: boolean;
  error: Error | null;
}

const AFTER_OUTAGE = 'That got no answer while the service was away. Please try again.';

/** `inputs` are the values of the form that the work sends. */
export function useAction(inputs: unknown[] = []): Action {
  // A ref changes at once, whereas state would let a second click through before the next render.
  const busy = useRef(false);
  const [{ error }, setOutcome] = useState<{ error: Error | null }>({ error: null });
  const report = (isBusy: boolean, failure: Error | null): void => {
    busy.current = isBusy;
    setOutcome({ error: failure });
  };
  useLayoutEffect(() => setOutcome({ error: null }), inputs);
  useWindowEvent(OUTAGE_EVENT, () => {
    if (!currentOutage() && isRetryable(error)) setOutcome({ error: new Error(AFTER_OUTAGE) });
  });

  const run: Action['run'] = (work) => {
    if (busy.current) return;
    report(true, null);
    work().then(
      () => report(false, null),
      (failure: Error) => report(false, failure),
    );
  };
  return { run, busy: busy.current, error };
}
