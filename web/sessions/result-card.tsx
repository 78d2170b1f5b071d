// The two cards that sum up a closed session. ResultCard shows the value that the session achieved, the optimum, their
// ratio, and the policy's guarantee (its proved worst ratio). PolicyScores shows how every policy would have done on
// the same jobs.
import type { VNode } from 'preact';
import { formatNumber, formatRatio } from '../../src/number-format.js';
import { VALUE_NAMES } from '../../src/charts/schedule-panel.js';
import { api, dataOf, type Session } from '../api.js';
import { useAction } from '../hooks/action.js';
import { formatScoreRatio, Scores, WHY_INFINITE } from '../components/scores.js';
import { ErrorMessage, Progress } from '../components/status.js';
import { WHY_ADJUSTED } from './session-labels.js';

/**
 * How long the button for an unproved optimum searches. Raising it proves more optima, and occupies the service longer.
 */
const FURTHER_SEARCH_SECONDS = 15;

interface Props {
  session: Session;
  result: NonNullable<Session['result']>;
}

export function ResultCard({ session: { id, objective }, result }: Props): VNode {
  const { achieved, optimum, ratio, guarantee, searching } = result;
  const { run, error } = useAction();

  async function searchLonger(): Promise<void> {
    const body = { timeLimitMs: 1000 * FURTHER_SEARCH_SECONDS };
    await dataOf(
      api.POST('/v1/sessions/{id}/optimum', { params: { path: { id }, query: { wait: 0 } }, body }),
    );
  }

  return (
    <section class="card" aria-label="Result">
      <h2>Result</h2>
      <dl class="figures">
        <div>
          <dt class="capital">{VALUE_NAMES[objective]}</dt>
          <dd>{formatNumber(achieved)}</dd>
        </div>
        <div>
          <dt>{optimum.status === 'bounded' ? 'Best found' : 'Optimum'}</dt>
          <dd>{optimum.value === null ? '…' : formatNumber(optimum.value)}</dd>
        </div>
        <div>
          <dt>Ratio</dt>
          <dd>{optimum.value === null ? '…' : formatScoreRatio(ratio)}</dd>
        </div>
        <div>
          <dt>Guarantee</dt>
          <dd class={guarantee ? 'good' : 'bad'}>{guarantee ? formatRatio(guarantee) : 'void'}</dd>
        </div>
      </dl>
      {optimum.value !== null && ratio === null && <p class="muted">{WHY_INFINITE}</p>}
      <p class="muted">{explainGuarantee(result)}</p>
      <ErrorMessage message={error?.message} />
      {searching && <Progress>Searching for the optimum…</Progress>}
      {!searching && optimum.status === 'bounded' && (
        <button onClick={() => run(searchLonger)}>Search {FURTHER_SEARCH_SECONDS} s more</button>
      )}
    </section>
  );
}

function explainGuarantee({ adjusted, promiseKept, guarantee }: Props['result']): string {
  if (adjusted)
    return `${WHY_ADJUSTED} The optimum is that of the actual sizes, with a free choice of machines.`;
  if (promiseKept) return 'The last job was the largest, so the guarantee holds.';
  const broken = 'The session did not end with its largest job marked as last.';
  return guarantee
    ? `${broken} This policy's guarantee does not need that.`
    : `${broken} This policy's guarantee needs that.`;
}

export function PolicyScores({ session: { result, objective, policy } }: { session: Session }): VNode | null {
  if (!result || result.adjusted || result.optimum.status === 'pending') return null;
  return (
    <section class="card">
      <h2>Each policy on this stream</h2>
      <Scores objective={objective} optimum={result.optimum} scores={result.policies} used={policy} />
    </section>
  );
}
