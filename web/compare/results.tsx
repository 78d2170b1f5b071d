// The results in the Compare view: the service's notes on the list, the table of policies with the maxRatio slider and
// the buttons that download a plan, and the chart of every schedule.
import type { VNode } from 'preact';
import { download } from '../download.js';
import { placeError } from '../field-errors.js';
import { useAction } from '../hooks/action.js';
import { useRemote } from '../hooks/remote.js';
import { Chart } from '../components/chart.js';
import { Scores } from '../components/scores.js';
import { Notes, ErrorMessage, Progress } from '../components/status.js';
import { comparisonChart, policiesInDisplayOrder } from './comparison-chart.js';
import { type Comparison, fetchPlan, withMaxRatio } from './comparison.js';
import { MaxRatioSlider } from './max-ratio-slider.js';

interface Props {
  /** The comparison at the default `maxRatio`. */
  base: Comparison;
  /** Whether the form has changed since, so that a plan would be for another list than the form shows. */
  isStale: boolean;
  maxRatio: string;
  onMaxRatio: (maxRatio: string) => void;
}

export function ComparisonResults({ base, isStale, maxRatio, onMaxRatio }: Props): VNode {
  const tuned = useRemote(
    async (signal) => ({ base, shown: maxRatio ? await withMaxRatio(base, maxRatio, signal) : base }),
    [base, maxRatio],
    { debounceMs: 80 },
  );
  // Until the new reply arrives, `tuned` may still hold the result for an earlier list, which must not be shown.
  const shown = tuned.value?.base === base ? tuned.value.shown : base;
  const { simulation, settings } = shown;

  const planning = useAction([base]);
  const planName = typeof base.list === 'string' ? 'plan' : `${base.list.name.replace(/\.\w+$/, '')} plan`;
  const savePlan = (type: string, extension: string) => (): void =>
    planning.run(async () => download(await fetchPlan(base, type), planName, extension));

  const errors = placeError(planning.error ?? tuned.error, ['maxRatio']);

  return (
    <>
      <Notes notes={simulation.notes} />
      <section class="card">
        <div class="spread wrapping">
          <h2>Each policy beside the optimum</h2>
          <div class="buttons">
            {planning.busy && <Progress>Planning…</Progress>}
            <button disabled={isStale} onClick={savePlan('text/csv', 'csv')}>
              Download the plan
            </button>
            <button
              aria-label="Download the plan as JSON"
              disabled={isStale}
              onClick={savePlan('application/json', 'json')}
            >
              JSON
            </button>
          </div>
        </div>
        <ErrorMessage message={errors.other} />
        <Scores
          objective={settings.objective}
          optimum={simulation.optimum}
          scores={policiesInDisplayOrder(simulation)}
        />
        {simulation.policies.some(({ guarantee }) => guarantee === null) && (
          <p class="muted">The last job is not the largest, which voids the guarantees that need it to be.</p>
        )}
        <MaxRatioSlider
          comparison={shown}
          value={maxRatio}
          onValue={onMaxRatio}
          busy={tuned.busy}
          error={errors.maxRatio}
        />
      </section>
      <section class="card drawing">
        <Chart draw={(width) => comparisonChart(shown, width)} inputs={[shown]} />
      </section>
    </>
  );
}
