// Runs the asynchronous work behind a button, such as a delete or a download, and tracks whether it is still running
// and whether it failed.
import { useRef, useState } from 'preact/hooks';

export interface Action {
  /** Does nothing while an earlier call is under way, so a double click acts once. */
  run: (work: () => Promise<unknown>) => void;
  busy: boolean;
  error: Error | null;
}

export function useAction(): Action {
  // A ref changes at once, whereas state would let a second click through before the next render.
  const busy = useRef(false);
  const [{ error }, setOutcome] = useState<{ error: Error | null }>({ error: null });
  const report = (isBusy: boolean, failure: Error | null): void => {
    busy.current = isBusy;
    setOutcome({ error: failure });
  };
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
