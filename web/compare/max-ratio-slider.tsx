// The slider in the Compare view that sets `maxRatio`, the worst ratio to the optimum that the policy `reserve` may
// risk. A low value gives the best guarantee. A higher one lets `reserve` act more like greedy, which is often better
// on ordinary lists. Beside the slider the user sees both sides of the trade: the worst case, and the ratio on this
// list.
import type { VNode } from 'preact';
import { formatRatio } from '../../src/number-format.js';
import type { Policy } from '../api.js';
import { Field } from '../components/fields.js';
import { formatScoreRatio } from '../components/scores.js';
import type { Comparison } from './comparison.js';

interface Props {
  comparison: Comparison;
  /** Empty for the default. */
  value: string;
  onValue: (maxRatio: string) => void;
  busy: boolean;
  error?: string;
}

/**
 * The values at which the slider can stop, in increasing order: `min` if it is below the default, then '' for the
 * default, then round numbers up to `max`. Those have as many decimal places as give about 20 to 200 stops.
 */
function stopsOf(min: number, defaultRatio: number, max: number): string[] {
  const places = Math.min(8, Math.ceil(Math.log10(20 / (max - defaultRatio))));
  const [from, to] = [Math.floor(defaultRatio * 10 ** places), Math.ceil(max * 10 ** places)];
  const round = Array.from({ length: to - from }, (_, i) =>
    ((from + i + 1) / 10 ** places).toFixed(Math.max(0, places)),
  );
  return [
    ...(min < defaultRatio ? [String(min)] : []),
    '',
    ...round.filter((stop) => Number(stop) > defaultRatio),
  ];
}

/**
 * The slider runs from the lowest guarantee that `reserve` can give up to greedy's, where the two policies are the
 * same.
 */
export function MaxRatioSlider({
  comparison: { policyList, simulation },
  value,
  onValue,
  busy,
  error,
}: Props): VNode {
  const guaranteeOf = (name: Policy): number =>
    policyList.policies.find(({ policy }) => policy === name)!.guarantee;
  const [min, defaultRatio, max] = [policyList.leastMaxRatio, guaranteeOf('reserve'), guaranteeOf('greedy')];
  if (min >= max) {
    return (
      <p class="tuning muted">
        On these machines reserve is the same as greedy, so it has no worst ratio to set.
      </p>
    );
  }

  const stops = stopsOf(min, defaultRatio, max);
  const ratioAt = (stop: string): number => Number(stop) || defaultRatio;
  const worstCase = Math.min(ratioAt(value), max);
  const position = stops.findLastIndex((stop) => ratioAt(stop) <= ratioAt(value));
  const { ratio, guarantee } = simulation.policies.find(({ policy }) => policy === 'reserve')!;
  const ends = (
    <span class="spread">
      <span>safest</span>
      <span>same as greedy</span>
    </span>
  );

  return (
    <div class="tuning">
      <Field label="Worst ratio for reserve (maxRatio)" error={error} hint={ends}>
        {(labelling) => (
          <input
            type="range"
            min={0}
            max={stops.length - 1}
            value={Math.max(0, position)}
            aria-valuetext={formatRatio(worstCase)}
            onInput={(event) => onValue(stops[event.currentTarget.valueAsNumber]!)}
            {...labelling}
          />
        )}
      </Field>
      <dl class="figures">
        <div>
          {/* The guarantee is null if this list breaks the promise that its last job is the largest. */}
          <dt>{guarantee === null ? 'If largest last' : 'Worst case'}</dt>
          <dd class="good">{formatRatio(worstCase)}</dd>
        </div>
        <div class={busy ? 'stale' : undefined}>
          <dt>This list</dt>
          <dd>{formatScoreRatio(ratio)}</dd>
        </div>
      </dl>
    </div>
  );
}
