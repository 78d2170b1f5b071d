// The table that compares each policy with the optimum on the same jobs. A row shows the value that the policy
// achieved, its ratio (how many times worse than the optimum that is), and its guarantee (its proved worst ratio). The
// ratio is also drawn as a bar that starts at 1, with a tick at the guarantee. The best policy on these jobs is marked.
import type { VNode } from 'preact';
import { formatNumber, formatRatio } from '../../src/number-format.js';
import { VALUE_NAMES } from '../../src/charts/schedule-panel.js';
import type { Objective, Optimum, Policy } from '../api.js';
import { useAllPolicies } from '../policies.js';
import { Badge } from './status.js';

export interface Score {
  policy: Policy;
  achieved: number;
  /** Null if the ratio is infinite, as when a max-min schedule leaves a machine empty. */
  ratio: number | null;
  /** Null if the guarantee needs the last job to be the largest and it was not. Undefined if it is not known. */
  guarantee?: number | null;
}

export const formatScoreRatio = (ratio: number | null): string => (ratio === null ? '∞' : formatRatio(ratio));

export const WHY_INFINITE =
  'The ratio is infinite because a machine got no work. Max-min counts the smallest load, which is then 0.';

/** Says how far from the optimum the best schedule found may be, when the search ended without a proof. */
function describeGap({ gap, bound }: Optimum): string {
  if (gap! < 1e-4) return 'less than 0.01% from the best possible';
  return `but no schedule beats ${formatNumber(bound!)}, a gap of ${formatNumber(100 * gap!, 2)}%`;
}

export function Scores(props: {
  objective: Objective;
  optimum: Optimum;
  scores: Score[];
  /** The policy that was really used, if any. */
  used?: Policy;
}): VNode {
  const { objective, optimum, scores, used } = props;
  const policies = useAllPolicies(objective);
  const best = (objective === 'min-max' ? Math.min : Math.max)(...scores.map(({ achieved }) => achieved));
  const hasGuarantees = scores.some(({ guarantee }) => guarantee !== undefined);
  const worst = Math.max(...scores.flatMap(({ ratio, guarantee }) => [ratio ?? 1, guarantee ?? 1]));
  // The scale is logarithmic, so that one very bad policy does not shrink the other bars to nothing.
  const positionOf = (ratio: number): string =>
    `${Math.min(100, (100 * Math.log(ratio)) / (Math.log(worst) || 1))}%`;

  return (
    <>
      <table class="scores">
        <thead>
          <tr>
            <th>Policy</th>
            <th class="number capital">{VALUE_NAMES[objective]}</th>
            <th class="number">Ratio</th>
            <td class="wide-only" />
            {hasGuarantees ? <th class="number">Guarantee</th> : <td />}
          </tr>
        </thead>
        <tbody>
          <tr>
            <th scope="row">{optimum.status === 'optimal' ? 'Optimal' : 'Best found'}</th>
            <td class="number">{formatNumber(optimum.value!)}</td>
            <td class="number">1</td>
            <td class="wide-only" />
            <td />
          </tr>
          {scores.map(({ policy, achieved, ratio, guarantee }) => (
            <tr key={policy} class={achieved === best ? 'marked' : undefined}>
              <th scope="row">
                {policy} {achieved === best && <Badge state="best" />}{' '}
                {policy === used && <Badge state="used" />}
              </th>
              <td class="number">{formatNumber(achieved)}</td>
              <td class="number strong">{formatScoreRatio(ratio)}</td>
              <td class="wide-only">
                <div class="meter">
                  <span style={{ width: positionOf(ratio ?? Infinity) }} />
                  {guarantee && <i style={{ left: positionOf(guarantee) }} />}
                </div>
              </td>
              <td class={guarantee ? 'number good' : 'number bad'}>
                {guarantee === null ? 'void' : guarantee && formatRatio(guarantee)}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {scores.some(({ ratio }) => ratio === null) && <p class="muted">{WHY_INFINITE}</p>}
      <dl class="descriptions" aria-label="The policies">
        {scores.map(({ policy }) => (
          <div key={policy}>
            <dt>{policy}</dt> <dd>{policies.find((each) => each.policy === policy)?.description}</dd>
          </div>
        ))}
      </dl>
      {optimum.status === 'bounded' && (
        <p class="muted">
          The search ended without a proof, {describeGap(optimum)}. Ratios are to the best schedule found.
        </p>
      )}
    </>
  );
}
