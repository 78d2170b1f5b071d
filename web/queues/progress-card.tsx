// The card in a queue's view with a progress bar, and the numbers of jobs that have passed, failed, are running and are
// waiting.
import type { VNode } from 'preact';
import { formatNumber } from '../../src/number-format.js';
import type { Queue } from '../api.js';

/** The states that have a segment in the bar. Waiting jobs are its empty remainder. */
const STARTED = ['passed', 'failed', 'running'] as const;

interface Props {
  counts: Queue['counts'];
  jobCount: number;
  isRerun: boolean;
}

export function ProgressCard({ counts, jobCount, isRerun }: Props): VNode {
  return (
    <section class="card" aria-label="Progress">
      <h2>Progress</h2>
      <div class="tally">
        {STARTED.filter((state) => counts[state] > 0).map((state) => (
          <span key={state} class={state} style={{ width: `${(100 * counts[state]) / jobCount}%` }} />
        ))}
      </div>
      <dl class="figures counts">
        {([...STARTED, 'waiting'] as const).map((state) => (
          <div key={state}>
            <dt class="capital">{state}</dt>
            <dd class={state === 'failed' && counts.failed > 0 ? 'bad' : undefined}>
              {formatNumber(counts[state])}
            </dd>
          </div>
        ))}
      </dl>
      {isRerun && (
        <p class="muted">
          These counts cover the whole list. A rerun usually repeats only the jobs that had not passed.
        </p>
      )}
    </section>
  );
}
