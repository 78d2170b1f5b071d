// The card that shows what an open session's policy guarantees, and what would end that guarantee or has ended it.
import type { VNode } from 'preact';
import { formatRatio } from '../../src/number-format.js';
import type { Session } from '../api.js';
import { needsPromise, WHY_ADJUSTED } from './session-labels.js';

export function GuaranteeCard({ session }: { session: Session }): VNode {
  const { guarantee } = session;
  return (
    <section class="card" aria-label="Guarantee" aria-live="polite">
      <div class="spread">
        <h2>Guarantee</h2>
        <b class={guarantee ? 'figure good' : 'figure bad'}>{guarantee ? formatRatio(guarantee) : 'void'}</b>
      </div>
      <p class="muted">{explain(session)}</p>
    </section>
  );
}

function explain(session: Session): string {
  const { guarantee, machines } = session;
  if (guarantee === null) return `${WHY_ADJUSTED} New jobs are still placed by the true loads.`;
  const condition = needsPromise(session) ? 'If the last job is the largest' : 'Whatever jobs arrive';
  const promise = `${condition}, the result will be at most ${formatRatio(guarantee)} times worse than the optimum.`;
  const isMachineOut = machines.some(({ available }) => !available);
  return isMachineOut ? `${promise} A machine is out, so the next job will end this guarantee.` : promise;
}
