import type { VNode } from 'preact';
import { formatRatio } from '../../src/charts/numbers.js';
import type { Policy } from '../api.js';
import { ratioWords } from '../parts/scores.js';
import type { Comparison } from './comparison.js';

interface Props {
  comparison: Comparison;
  /** Empty for the least that is proved. */
  value: string;
  onValue: (maxRatio: string) => void;
  busy: boolean;
}

/** From `reserve`'s least guarantee to greedy's, where its cap is gone. */
export function MaxRatioSlider({ comparison: { offers, simulation }, value, onValue, busy }: Props): VNode {
  const guaranteeOf = (name: Policy): number => offers.find(({ policy }) => policy === name)!.guarantee;
  const [least, most] = [guaranteeOf('reserve'), guaranteeOf('greedy')];
  if (least >= most) {
    return (
      <p class="tuning muted">
        On these machines reserve is the same as greedy, so there is no maxRatio to set.
      </p>
    );
  }

  // Between 20 and 200 steps, each on a round number.
  const places = Math.min(8, Math.max(0, Math.ceil(Math.log10(20 / (most - least)))));
  const [min, max] = [Math.floor(least * 10 ** places), Math.ceil(most * 10 ** places)];
  const worstCase = Math.min(Number(value) || least, most);
  const { ratio, guarantee } = simulation.policies.find(({ policy }) => policy === 'reserve')!;
  const move = (step: number): void => onValue(step === min ? '' : (step / 10 ** places).toFixed(places));

  return (
    <div class="tuning">
      <div class="field">
        <label for="max-ratio">maxRatio, for reserve</label>
        <input
          id="max-ratio"
          type="range"
          min={min}
          max={max}
          value={value ? Math.round(Number(value) * 10 ** places) : min}
          aria-valuetext={formatRatio(worstCase)}
          onInput={(event) => move(event.currentTarget.valueAsNumber)}
        />
        <div class="spread">
          <small>safest</small>
          <small>same as greedy</small>
        </div>
      </div>
      <dl class="figures">
        <div>
          <dt>{guarantee === null ? 'If promise kept' : 'Worst case'}</dt>
          <dd class="good">{formatRatio(worstCase)}</dd>
        </div>
        <div class={busy ? 'stale' : undefined}>
          <dt>This list</dt>
          <dd>{ratioWords(ratio)}</dd>
        </div>
      </dl>
    </div>
  );
}
