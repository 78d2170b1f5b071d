import { useRef, useState } from 'preact/hooks';

export interface Action {
  /** Does nothing while an earlier call is under way, so a double click acts once. */
  run: (work: () => Promise<unknown>) => void;
  busy: boolean;
  error: Error | null;
}

export function useAction(): Action {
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
