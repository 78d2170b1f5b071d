// The two cards of the queue demonstration (see demonstration.ts): one with the button that starts it, beside the list
// of queues, and one that explains it, above the chart of its queue.
import type { VNode } from 'preact';
import { goAfter } from '../address.js';
import type { Queue } from '../api.js';
import { useAction } from '../hooks/action.js';
import { useRemote } from '../hooks/remote.js';
import { ErrorMessage } from '../components/status.js';
import { JOB_COUNT, SLOWDOWN, startDemonstration, runWorkers } from './demonstration.js';

export function NewDemonstration(): VNode {
  const { run, busy, error } = useAction();
  const start = (): void => run(() => goAfter(async () => `queues/${await startDemonstration()}`));

  return (
    <section class="card">
      <h2>See one run</h2>
      <p class="muted">
        This tab plays three machines, which share {JOB_COUNT} jobs for about ten seconds. One of them is
        slow, and the queue is not told.
      </p>
      <ErrorMessage message={error?.message} />
      <button class="primary" aria-disabled={busy} onClick={start}>
        Run a demonstration
      </button>
    </section>
  );
}

/** Tells the user what to look for. It also restarts the simulated workers after a reload. */
export function DemonstrationCard({ queue: { id, state } }: { queue: Queue }): VNode {
  const { error } = useRemote(async () => state === 'running' && runWorkers(id), [state]);
  return (
    <>
      <ErrorMessage message={error?.message} />
      <p class="notes">
        The queue was told that these machines are equal, but <b>slow</b> takes {SLOWDOWN} times as long.
        Watch its row. Once its speed is measured, it gets no job that the others would finish sooner, so it
        is left out at the end.
      </p>
    </>
  );
}
