// Plots how close to the optimum a policy can be guaranteed to stay on two machines, against their speed ratio s. The
// vertical axis is the competitive ratio: the worst ratio to the optimum over all job lists.
//
// Returns an SVG document. If a speed ratio is `chosen`, a line marks it, with a dot at the best possible ratio.
//
// Epstein and Ye's paper assumes "the promise", that the last job is marked and is the largest. No policy can beat its
// lower bound, and its own algorithms achieve its upper bound. The gap between the two is shaded. Two curves are added:
// the best possible ratio, which lies within the gap, and greedy's ratio, which needs no promise. The numbers come from
// scheduling/paper/bounds.ts.
import { type ScaleLinear, scaleLinear } from 'd3-scale';
import { type Bounds, boundsFor, S1, S2, S3, S4, S5 } from '../scheduling/paper/bounds.js';
import { type Objective, modelFor } from '../scheduling/model.js';
import { drawCloseUp } from './bounds-close-up.js';
import { wrap } from './labels.js';
import { drawLegend } from './legend.js';
import { formatNumber, formatRatio } from '../number-format.js';
import { COLOURS } from './palette.js';
import { element, line, svgDocument, text } from './svg.js';

/** How many straight segments make up a curve. Raising it gives smoother curves and a larger SVG. */
const SAMPLES = 330;
const MARGIN = 16;

/** Listed in drawing order, so that a wide line stays visible behind the thin lines that coincide with it. */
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
  /** The range of the horizontal axis. */
  speeds: [number, number];
  /** The range of the vertical axis. */
  ratios: [number, number];
  /** The speed ratios at which a bound changes its formula, by their labels. Each gets a vertical line. */
  breakpoints: Record<string, number>;
  curves: Curve[];
  /** Where to put a close-up of the gap: a range of the vertical axis in which the chart is empty. */
  closeUp?: [number, number];
  /** Legend labels that replace those in CURVES. */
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

/** Converts a speed ratio to a horizontal position in pixels. The web page inverts it to turn a click into a ratio. */
export function speedScale(objective: Objective, width: number): ScaleLinear<number, number> {
  return scaleLinear(FIGURES[objective].speeds, [MARGIN + 46, width - MARGIN - 4]);
}

/** The bounds at a speed ratio, which is rounded to nine decimal places. */
export function sampleAt(objective: Objective, s: number): Bounds & { s: number } {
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
  // Sampling at the breakpoints too keeps the corners of the curves sharp.
  const samples = [...evenlySpaced, ...Object.values(breakpoints)]
    .sort((a, b) => a - b)
    .map((s) => sampleAt(objective, s));
  const points = (curve: Curve): string[] =>
    samples
      .filter((sample) => sample[curve] <= ratios[1] + 1e-6)
      .map((sample) => `${x(sample.s).toFixed(1)},${y(sample[curve]).toFixed(1)}`);
  const middle = { 'text-anchor': 'middle' };
  const muted = { 'font-size': 11, fill: COLOURS.muted };

  // A speed ratio beyond the axis is marked by an arrow at its end.
  const drawMarker = (s: number): string[] => {
    const { best } = sampleAt(objective, s);
    const at = Math.min(x(s), right);
    const isOnLeft = at < (left + right) / 2;
    const label = `s = ${formatNumber(s)}, at best ${formatRatio(best)}${s > speeds[1] ? ' →' : ''}`;
    const style = { 'text-anchor': isOnLeft ? 'start' : 'end', 'font-weight': 'bold' };
    return [
      line(at, top, at, bottom, { stroke: COLOURS.ink, 'stroke-width': 1.5 }),
      text(at + (isOnLeft ? 6 : -6), top + 14, label, style),
      ...(s > speeds[1] ? [] : [element('circle', { cx: at, cy: y(best), r: 5, fill: COLOURS.ink })]),
    ];
  };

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
    // For max-min, greedy's ratio is s + 1, which soon runs off the top. Label the curve where it leaves.
    ...(objective === 'max-min' ? [text(x(ratios[1] - 1), top - 8, 's + 1', { ...middle, ...muted })] : []),
    element('polygon', {
      points: [...points('upper'), ...points('lower').reverse()].join(' '),
      fill: COLOURS.paleOrange,
    }),
    ...curves.map((curve) =>
      element('polyline', { points: points(curve).join(' '), fill: 'none', ...CURVES[curve].stroke }),
    ),
    ...(closeUp ? drawCloseUp(samples, CURVES, { x, bottom: y(closeUp[0]), top: y(closeUp[1]) }) : []),
    ...(chosen === undefined ? [] : drawMarker(chosen)),
  ]);
}
