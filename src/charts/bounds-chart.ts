import { type ScaleLinear, scaleLinear } from 'd3-scale';
import { boundsFor, S1, S2, S3, S4, S5 } from '../scheduling/paper/bounds.js';
import { type Objective, modelFor } from '../scheduling/model.js';
import { drawCloseUp } from './bounds-close-up.js';
import { wrap } from './labels.js';
import { drawLegend } from './legend.js';
import { formatNumber } from '../number-format.js';
import { COLOURS } from './palette.js';
import { element, line, svgDocument, text } from './svg.js';

const SAMPLES = 330;
const MARGIN = 16;

/** In the order of drawing, so that the wide lines show behind those that they coincide with. */
const CURVES = {
  online: {
    label: 'the best without the promise: greedy',
    stroke: { stroke: COLOURS.muted, 'stroke-dasharray': '2 3', 'stroke-width': 2 },
  },
  best: {
    label: 'reserve, which meets the lower bound',
    stroke: { stroke: COLOURS.paleGreen, 'stroke-width': 7 },
  },
  upper: {
    label: 'its upper bound: alpha and guarded',
    stroke: { stroke: COLOURS.blue, 'stroke-width': 2 },
  },
  lower: {
    label: "the paper's lower bound",
    stroke: { stroke: COLOURS.orange, 'stroke-width': 2, 'stroke-dasharray': '6 4' },
  },
};
type Curve = keyof typeof CURVES;

interface Figure {
  speeds: [number, number];
  ratios: [number, number];
  breakpoints: Record<string, number>;
  curves: Curve[];
  /** The ratios whose empty room a close-up of the gap takes. */
  closeUp?: [number, number];
  /** In place of a curve's usual ones. */
  labels?: Partial<Record<Curve, string>>;
}

const FIGURES: Record<Objective, Figure> = {
  'max-min': {
    speeds: [1, 12],
    ratios: [1.6, 2.6],
    breakpoints: { 's₁': S1, 's₂': S2, 's₃': S3 },
    curves: ['online', 'upper', 'lower'],
    closeUp: [1.65, 2.22],
    labels: {
      upper: 'its upper bound: alpha, guarded and reserve',
      best: 'the best possible: reserve with maxRatio',
    },
  },
  'min-max': {
    speeds: [1, 4],
    ratios: [1.2, 1.65],
    breakpoints: { 's₄': S4, s: 2, '1 + √3': S5 },
    curves: ['online', 'best', 'upper', 'lower'],
  },
};

/** From a speed ratio to pixels. */
export function speedScale(objective: Objective, width: number): ScaleLinear<number, number> {
  return scaleLinear(FIGURES[objective].speeds, [MARGIN + 46, width - MARGIN - 4]);
}

function sampleAt(objective: Objective, s: number): Record<Curve | 's', number> {
  const model = modelFor(objective, [10n ** 9n, BigInt(Math.round(s * 1e9))]);
  return { s, ...boundsFor(model) };
}

/** Figures 1 and 2 of the paper, with greedy's ratio and the best one. `chosen` marks one speed ratio. */
export function boundsChart(objective: Objective, width = 760, chosen?: number): string {
  const { speeds, ratios, breakpoints, curves, closeUp } = FIGURES[objective];
  const isNarrow = width < 700;
  const title = `Competitive ratio for ${objective} when the last job is the largest`;
  const heading = wrap(title, width - 2 * MARGIN, 16);
  const legend = drawLegend(
    (Object.keys(CURVES) as Curve[]).toReversed().map((curve) => ({
      ...CURVES[curve],
      label: FIGURES[objective].labels?.[curve] ?? CURVES[curve].label,
    })),
    { left: MARGIN, right: width - MARGIN, top: 18 + 18 * heading.length },
  );
  const top = legend.bottom + 30;
  const bottom = top + Math.min(300, 0.6 * width);
  const x = speedScale(objective, width);
  const y = scaleLinear(ratios, [bottom, top]);
  const [left, right] = x.range() as [number, number];

  const evenlySpaced = Array.from({ length: SAMPLES + 1 }, (_, i) =>
    x.invert(left + ((right - left) * i) / SAMPLES),
  );
  const samples = [...evenlySpaced, ...Object.values(breakpoints)]
    .sort((a, b) => a - b)
    .map((s) => sampleAt(objective, s));
  const points = (curve: Curve): string[] =>
    samples
      .filter((sample) => sample[curve] <= ratios[1] + 1e-6)
      .map((sample) => `${x(sample.s).toFixed(1)},${y(sample[curve]).toFixed(1)}`);
  const middle = { 'text-anchor': 'middle' };
  const muted = { 'font-size': 11, fill: COLOURS.muted };

  const drawMarker = (s: number): string[] => [
    line(x(s), top, x(s), bottom, { stroke: COLOURS.ink, 'stroke-width': 1.5 }),
    element('circle', { cx: x(s), cy: y(sampleAt(objective, s).best), r: 5, fill: COLOURS.ink }),
  ];

  return svgDocument(width, bottom + 48, title, [
    ...heading.map((headingLine, i) =>
      text(MARGIN, 28 + 18 * i, headingLine, { 'font-size': 15, 'font-weight': 'bold' }),
    ),
    ...legend.drawn,
    ...y
      .ticks(8)
      .flatMap((ratio) => [
        line(left, y(ratio), right, y(ratio)),
        text(left - 6, y(ratio) + 4, ratio.toFixed(2), { ...muted, 'text-anchor': 'end' }),
      ]),
    ...x
      .ticks(isNarrow ? 5 : 8)
      .map((s) => text(x(s), bottom + 16, formatNumber(s), { ...middle, ...muted })),
    text((left + right) / 2, bottom + 36, 'speed ratio s', middle),
    text(-(top + bottom) / 2, MARGIN + 8, 'worst ratio to the optimum', {
      ...middle,
      transform: 'rotate(-90)',
    }),
    ...Object.entries(breakpoints).flatMap(([name, s]) => [
      line(x(s), top - 4, x(s), bottom),
      text(x(s), top - 8, isNarrow ? formatNumber(s, 3) : `${name} = ${formatNumber(s, 4)}`, {
        ...middle,
        ...muted,
      }),
    ]),
    // For max-min, greedy's curve soon leaves the chart.
    ...(objective === 'max-min' ? [text(x(ratios[1] - 1), top - 8, 's + 1', { ...middle, ...muted })] : []),
    element('polygon', {
      points: [...points('upper'), ...points('lower').reverse()].join(' '),
      fill: COLOURS.paleOrange,
    }),
    ...curves.map((curve) =>
      element('polyline', { points: points(curve).join(' '), fill: 'none', ...CURVES[curve].stroke }),
    ),
    ...(closeUp ? drawCloseUp(samples, CURVES, { x, bottom: y(closeUp[0]), top: y(closeUp[1]) }) : []),
    ...(chosen !== undefined && chosen <= speeds[1] ? drawMarker(chosen) : []),
  ]);
}
