// The view of one queue, which follows it live. The user sees a chart of what each machine has run, and cards for the
// job counts, the failures, the machines and, once the queue has finished, the result. Polling goes on slowly after the
// end, since a rerun may start another round.
import type { VNode } from 'preact';
import { isRetryable } from '../api.js';
import { useRemote } from '../hooks/remote.js';
import { CARD_BORDERS, InlineSvg, useChartWidth } from '../components/chart.js';
import { Badge, ErrorMessage, Progress } from '../components/status.js';
import { DemonstrationCard } from './demonstration-cards.js';
import { latestDemonstration } from './demonstration.js';
import { FailuresCard } from './failures-card.js';
import { JobsCard } from './jobs-card.js';
import { MachinesCard } from './machines-card.js';
import { QueueActions } from './queue-actions.js';
import { describeSetup, nameOf, outcomeOf } from './queue-labels.js';
import { ResultCard } from './result-card.js';
import { isSettled, type QueueSnapshot, fetchSnapshot } from './snapshot.js';

export function QueueView({ id }: { id: string }): VNode {
  const [columnRef, width] = useChartWidth();
  const { value, error, busy } = useRemote<QueueSnapshot | null>(
    async (signal, previous) =>
      width > 0 ? fetchSnapshot(id, width - CARD_BORDERS, previous, signal) : null,
    [id, width],
    {
      pollWhile: (latest) => latest !== null,
      pollsSlowly: (latest) => latest !== null && isSettled(latest),
    },
  );
  // Keep showing the queue through a temporary error, but not after a lasting one: a deleted queue must not look as if
  // it were still running, or had passed.
  const snapshot = !error || isRetryable(error) ? value : null;
  // `details` is fetched less often than `queue`, and keeps the state of the queue that it belongs to.
  const { queue, details } = snapshot ?? {};

  return (
    <>
      <a class="back" href="#/queues">
        ← All queues
      </a>
      <div class="spread wrapping">
        <div>
          <h1>
            <bdi>{queue ? nameOf(queue) : 'Queue'}</bdi> {queue && <Badge state={outcomeOf(queue)} />}
          </h1>
          <p class="lead">{queue && describeSetup(queue)}</p>
        </div>
        {queue && <QueueActions id={id} />}
      </div>
      <ErrorMessage error={error} />
      <div class="columns chart-first">
        <div class="stack results" ref={columnRef} aria-busy={busy}>
          {!value && !error && <Progress>Drawing…</Progress>}
          {queue && id === latestDemonstration() && <DemonstrationCard queue={queue} />}
          {details && (
            <section class="card drawing">
              <InlineSvg svg={details.svg} />
            </section>
          )}
        </div>
        {queue && details && (
          <>
            <div class="stack side">
              {details.result && <ResultCard result={details.result} />}
              <JobsCard queue={queue} />
            </div>
            <div class="stack">
              {details.queue.counts.failed > 0 && <FailuresCard key={queue.round} queue={details.queue} />}
              <MachinesCard queue={queue} result={details.result} />
            </div>
          </>
        )}
      </div>
    </>
  );
}
