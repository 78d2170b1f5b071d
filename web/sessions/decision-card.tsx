import type { VNode } from 'preact';
import { formatNumber } from '../../src/number-format.js';
import type { Job, Session } from '../api.js';
import { decisionOf } from './decision.js';
import type { Written } from './inequality.js';

export function DecisionCard({ session, job }: { session: Session; job: Job }): VNode {
  const { side, rule, tests } = decisionOf(session, job);

  return (
    <section class="card" aria-label="Decision" aria-live="polite">
      <h2>
        Why <bdi>{job.name || `job #${job.seq}`}</bdi>, of size {formatNumber(job.size)}, went to the {side}{' '}
        machine
        {job.machine !== side && (
          <>
            {' '}
            (<bdi>{job.machine}</bdi>)
          </>
        )}
      </h2>
      <p>{rule}</p>
      {tests.map(({ left, sign, right }) => (
        <div class="test">
          <Side {...left} />
          <b>{sign}</b>
          <Side {...right} />
        </div>
      ))}
      {tests.some(({ sign }) => sign === '≈') && (
        <p>The two sides differ by too little to show. The service compares them exactly.</p>
      )}
      {tests.length > 0 && (
        <small>
          M₁ and M₂ are the loads of the slow and the fast machine before this job, p is its time on the fast
          one, and s = {formatNumber(session.speedRatio)}.
          {tests.some(({ left }) => left.formula.includes('W')) &&
            ' W is the total size so far, and W₂ the part on the fast machine.'}
        </small>
      )}
    </section>
  );
}

function Side({ meaning, formula, working, value }: Written): VNode {
  return (
    <div>
      <small>{meaning}</small>
      <b>{value}</b>
      <span>{formula}</span>
      <span class="muted">{working !== value && working}</span>
    </div>
  );
}
