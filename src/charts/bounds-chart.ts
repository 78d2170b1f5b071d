import { scaleLinear } from 'd3-scale';
import { boundsFor, S1, S2, S3, S4, S5 } from '../scheduling/paper/bounds.js';
import { type Objective, rulesFor } from '../scheduling/rules.js';
import { COLOURS, element, formatNumber, line, svgDocument, text } from './svg.js';

const [WIDTH, HEIGHT] = [760, 440];
const PLOT = { left: 64, right: 736, top: 84, bottom: 388 };
const SAMPLES = 300;

const FIGURES = {
  'max-min': { speeds: [1, 12], ratios: [1.6, 2.5], breakpoints: { 's₁': S1, 's₂': S2, 's₃': S3 } },
  'min-max': { speeds: [1, 4], ratios: [1.2, 1.55], breakpoints: { 's₄': S4, s: 2, '1 + √3': S5 } },
} as const;

/** Figures 1 and 2 of the paper: the upper and the lower bound against the speed ratio. */
export function boundsChart(objective: Objective): string {
  const { speeds, ratios, breakpoints } = FIGURES[objective];
  const x = scaleLinear(speeds, [PLOT.left, PLOT.right]);
  const y = scaleLinear(ratios, [PLOT.bottom, PLOT.top]);

  const evenly = Array.from(
    { length: SAMPLES + 1 },
    (_, i) => speeds[0] + ((speeds[1] - speeds[0]) * i) / SAMPLES,
  );
  const samples = [...evenly, ...Object.values(breakpoints)]
    .sort((a, b) => a - b)
    .map((s) => ({
      s,
      ...boundsFor(rulesFor(objective, [10n ** 9n, BigInt(Math.round(s * 1e9))])),
    }));
  const curve = (bound: 'lower' | 'upper'): string[] =>
    samples.map((sample) => `${x(sample.s).toFixed(1)},${y(sample[bound]).toFixed(1)}`);
  const upperStyle = { fill: 'none', stroke: COLOURS.blue, 'stroke-width': 2 };
  const lowerStyle = { fill: 'none', stroke: COLOURS.orange, 'stroke-width': 2, 'stroke-dasharray': '6 4' };
  const middle = { 'text-anchor': 'middle' };

  const title = `Competitive ratio for ${objective} when the last job is the largest`;
  return svgDocument(WIDTH, HEIGHT, title, [
    text(PLOT.left, 26, title, { 'font-size': 15, 'font-weight': 'bold' }),
    line(PLOT.left, 46, PLOT.left + 28, 46, upperStyle),
    text(PLOT.left + 34, 50, 'upper bound: alpha and guarded never do worse'),
    line(PLOT.left + 340, 46, PLOT.left + 368, 46, lowerStyle),
    text(PLOT.left + 374, 50, 'lower bound: no policy can promise better'),
    ...y
      .ticks(8)
      .flatMap((ratio) => [
        line(PLOT.left, y(ratio), PLOT.right, y(ratio)),
        text(PLOT.left - 8, y(ratio) + 4, ratio.toFixed(2), { 'text-anchor': 'end', fill: COLOURS.muted }),
      ]),
    ...x
      .ticks(8)
      .map((s) => text(x(s), PLOT.bottom + 18, formatNumber(s), { ...middle, fill: COLOURS.muted })),
    text((PLOT.left + PLOT.right) / 2, HEIGHT - 12, 'speed ratio s', middle),
    text(-(PLOT.top + PLOT.bottom) / 2, 18, 'worst ratio to the optimum', {
      ...middle,
      transform: 'rotate(-90)',
    }),
    ...Object.entries(breakpoints).flatMap(([name, s]) => [
      line(x(s), PLOT.top, x(s), PLOT.bottom, { stroke: COLOURS.muted, 'stroke-dasharray': '2 3' }),
      text(x(s), PLOT.top - 7, `${name} = ${Number(s.toFixed(3))}`, { ...middle, 'font-size': 11 }),
    ]),
    element('polygon', {
      points: [...curve('upper'), ...curve('lower').reverse()].join(' '),
      fill: COLOURS.paleOrange,
    }),
    element('polyline', { points: curve('upper').join(' '), ...upperStyle }),
    element('polyline', { points: curve('lower').join(' '), ...lowerStyle }),
  ]);
}
