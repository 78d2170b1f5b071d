// The card in a queue's view with a progress bar, and the numbers of jobs that have passed, failed, are running and are
// waiting.
import type { VNode } from 'preact';
import { formatNumber } from '../../src/number-format.js';
import type { Queue } from '../api.js';

/** The states that have a segment in the bar. Waiting jobs are its empty remainder. */
const STARTED = ['passed', 'failed', 'running'] as const;

export function JobsCard({ queue: { counts, jobCount, round } }: { queue: Queue }): VNode {
  return (
    <section class="card" aria-label="Jobs">
      <h2>Jobs</h2>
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
      {round > 1 && (
        <p class="muted">
          These counts cover the whole list. A rerun repeats only the jobs that had not passed, or the whole
          list if every job had passed.
        </p>
      )}
    </section>
  );
}
