// Draws the magnified inset of the max-min bounds chart (see bounds-chart.ts). There the gap between Epstein and Ye's
// lower and upper bounds is only a few pixels high, too thin to show the best possible ratio inside it.
//
// Only the vertical axis is magnified. The inset shares the main chart's horizontal scale, so the labels of that axis
// apply to the inset too, and a click in it picks the right speed ratio.
import { type ScaleLinear, scaleLinear } from 'd3-scale';
import { COLOURS } from './palette.js';
import { type Attributes, element, line, text } from './svg.js';

/** The part of the main chart that the inset repeats: a range of speed ratios, and one of competitive ratios. */
const SPEEDS = [5, 8.6] as const;
const RATIOS = [2.29, 2.43];
const TICKS = [2.3, 2.35, 2.4];

type Curve = 'best' | 'upper' | 'lower';

export function drawCloseUp(
  samples: Record<Curve | 's', number>[],
  curves: Record<Curve, { stroke: Attributes }>,
  { x, top, bottom }: { x: ScaleLinear<number, number>; top: number; bottom: number },
): string[] {
  const y = scaleLinear(RATIOS, [bottom, top]);
  const [left, right] = [x(SPEEDS[0]), x(SPEEDS[1])];
  const shown = samples.filter(({ s }) => s >= SPEEDS[0] && s <= SPEEDS[1]);
  const points = (curve: Curve): string[] =>
    shown.map((sample) => `${x(sample.s).toFixed(1)},${y(sample[curve]).toFixed(1)}`);
  const path = (through: string[], style: Attributes): string =>
    element('path', { d: `M${through.join(' ')}`, fill: 'none', ...style });
  const muted = { 'font-size': 11, fill: COLOURS.muted };
  const frame = { x: left, y: top, width: right - left, height: bottom - top };

  return [
    element('rect', { ...frame, fill: COLOURS.paper, stroke: COLOURS.muted }),
    text(left + 5, top + 14, 'magnified', muted),
    ...TICKS.flatMap((ratio) => [
      line(left + 1, y(ratio), right - 1, y(ratio)),
      text(right + 5, y(ratio) + 4, ratio.toFixed(2), muted),
    ]),
    path([...points('upper'), ...points('lower').reverse()], { fill: COLOURS.paleOrange }),
    ...(['best', 'upper', 'lower'] as const).map((curve) => path(points(curve), curves[curve].stroke)),
  ];
}
