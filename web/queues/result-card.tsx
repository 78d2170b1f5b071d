// The card that sums up a finished queue. Three bars compare the time that it took with the optimum and with a fixed
// split, in which all jobs are assigned before the start. The last two are estimates from the measured speeds.
import type { VNode } from 'preact';
import { formatRatio, formatSeconds } from '../../src/number-format.js';
import type { QueueResult } from '../api.js';
import { Progress } from '../components/status.js';

/**
 * If the longest job alone takes more than this fraction of the optimum, the card names it as the bottleneck. Raising
 * it makes that hint rarer.
 */
const BOTTLENECK_SHARE = 0.9;

export function ResultCard({ result }: { result: QueueResult }): VNode {
  const { achieved, optimum, ratio, fixedPlan, longestJob, searching } = result;
  const times: [string, number | null][] = [
    ['This queue', achieved],
    [optimum.status === 'bounded' ? 'Best found' : 'Optimum', optimum.value],
    ['A fixed split', fixedPlan],
  ];
  const longest = Math.max(...times.map(([, seconds]) => seconds ?? 0)) || 1;

  return (
    <section class="card" aria-label="Result">
      <h2>Result</h2>
      <dl class="times">
        {times.map(([name, seconds]) => (
          <div key={name} style={{ '--share': `${(100 * (seconds ?? 0)) / longest}%` }}>
            <dt>{name}</dt>
            <dd>{seconds === null ? '…' : formatSeconds(seconds)}</dd>
          </div>
        ))}
      </dl>
      {searching && <Progress>Searching for the optimum…</Progress>}
      <p class="muted">
        {ratio !== null && `The ratio is ${formatRatio(ratio)}. `}
        {optimum.status === 'bounded' && `The optimum is at least ${formatSeconds(optimum.bound!)}. `}
        All but the queue's own time are estimates from measured speeds.
      </p>
      {longestJob && longestJob.seconds > BOTTLENECK_SHARE * optimum.value! && (
        <p class="muted">
          More machines would gain little: <bdi class="strong">{longestJob.name}</bdi> alone takes{' '}
          {formatSeconds(longestJob.seconds)} on the fastest.
        </p>
      )}
    </section>
  );
}
