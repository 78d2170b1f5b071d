// The chart of the bounds against the speed ratio s, made to act as a slider. The user picks s by clicking or dragging
// on the chart, or with the arrow keys.
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { boundsChart, speedScale } from '../../src/charts/bounds-chart.js';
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

export function BoundsPicker({ objective, value, onValue }: Props): VNode {
  const [box, width] = useChartWidth();
  const s = Number(value) >= 1 ? Number(value) : undefined;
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

  return (
    <div
      ref={box}
      class="picker"
      role="slider"
      tabIndex={0}
      aria-label="Bounds chart"
      aria-valuemin={min}
      aria-valuemax={max}
      aria-valuenow={s ?? min}
      onClick={pickAtPointer}
      onMouseMove={(event) => event.buttons === 1 && pickAtPointer(event)}
      onKeyDown={stepByKey}
    >
      <InlineSvg svg={svg} />
    </div>
  );
}
