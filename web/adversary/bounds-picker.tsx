// The chart of the bounds against the speed ratio s, made to act as a slider. The user picks s by clicking or dragging
// on the chart, or with the arrow keys. The values at that s are printed below it.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { boundsChart, sampleAt, speedScale } from '../../src/charts/bounds-chart.js';
import { formatRatio } from '../../src/number-format.js';
import { decimalToNumber } from '../../src/scheduling/decimal.js';
import { SPEED_RATIO } from '../../src/scheduling/quantities.js';
import type { Objective } from '../api.js';
import { InlineSvg, useChartWidth } from '../components/chart.js';

interface Props {
  objective: Objective;
  value: string;
  onValue: (s: string) => void;
}

/** How much each key changes s. */
const ARROW_STEPS: Record<string, number> = {
  ArrowLeft: -0.05,
  ArrowDown: -0.05,
  ArrowRight: 0.05,
  ArrowUp: 0.05,
};

const MAX_SPEED_RATIO = decimalToNumber(SPEED_RATIO.max);

/** The names of the values that are printed. */
const VALUES = {
  lower: "Paper's lower bound",
  best: 'Best possible',
  upper: 'alpha',
  online: 'greedy',
} as const;

export function BoundsPicker({ objective, value, onValue }: Props): VNode {
  const [box, width] = useChartWidth();
  const s = Number(value) >= 1 && Number(value) <= MAX_SPEED_RATIO ? Number(value) : undefined;
  const svg = useMemo(() => (width > 0 ? boundsChart(objective, width, s) : ''), [objective, width, s]);
  const x = speedScale(objective, width);
  const [min, max] = x.domain() as [number, number];
  const pick = (ratio: number): void => {
    const clamped = Math.min(max, Math.max(min, ratio));
    onValue(String(Number(clamped.toFixed(2))));
  };

  const pickAtPointer = ({ clientX }: MouseEvent): void =>
    pick(x.invert(clientX - box.current!.getBoundingClientRect().left));
  const stepByKey = (event: KeyboardEvent): void => {
    const step = ARROW_STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    pick((s ?? min) + step);
  };

  const bounds = s === undefined ? null : sampleAt(objective, s);
  return (
    <>
      <div
        ref={box}
        class="picker"
        role="slider"
        tabIndex={0}
        aria-label="Bounds chart"
        aria-valuemin={min}
        aria-valuemax={max}
        aria-valuenow={Math.min(max, s ?? min)}
        aria-valuetext={value}
        onClick={pickAtPointer}
        onMouseMove={(event) => event.buttons === 1 && pickAtPointer(event)}
        onKeyDown={stepByKey}
      >
        <InlineSvg svg={svg} />
      </div>
      {bounds && (
        <dl class="figures bounds" aria-label="Bounds at this speed ratio">
          {Object.entries(VALUES).map(([bound, name]) => (
            <div key={bound}>
              <dt>{name}</dt>
              <dd>{formatRatio(bounds[bound as keyof typeof VALUES])}</dd>
            </div>
          ))}
        </dl>
      )}
    </>
  );
}
