// Draws one panel of a Gantt chart, which shows one schedule. The reader sees a heading with the schedule's value,
// ratio and guarantee, and then a row for each machine, with the machine's name and speed on the left and its finish
// time on the right. A dashed vertical line marks the value, and a green one the worst value that the guarantee allows.
// schedule-layout.ts defines these terms.
import type { ScaleLinear } from 'd3-scale';
import { widthOf, wrap } from './labels.js';
import { drawMachineRow, type JobNames } from './machine-row.js';
import { formatNumber, formatRatio, formatSeconds } from '../number-format.js';
import { COLOURS } from './palette.js';
import { type DrawnMachine, endOf, type Layout, type PanelLayout } from './schedule-layout.js';
import { type Attributes, element, line, text, tooltip } from './svg.js';

/** What each objective's value is called. */
export const VALUE_NAMES = { 'min-max': 'makespan', 'max-min': 'smallest load' } as const;
export const VALUE_LINE = { stroke: COLOURS.ink, 'stroke-width': 1.5, 'stroke-dasharray': '4 2' };
export const REFERENCE_LINE = { stroke: COLOURS.green, 'stroke-width': 2 };
/** A wider line in the background colour, drawn under a line so that it stands out from the jobs that it crosses. */
const HALO = { stroke: COLOURS.paper, 'stroke-width': 4 };

/** The measurements and labels that all panels of a chart share. */
export interface Frame {
  layout: Layout;
  names: JobNames;
  machineLabels: string[];
  margin: number;
  /** Converts a time to a horizontal position in pixels. */
  x: ScaleLinear<number, number>;
  ticks: number[];
}

function formatTime({ isClocked }: Layout, time: number): string {
  return isClocked ? formatSeconds(time) : formatNumber(time);
}

/** The text to the right of a machine's row: when the machine finishes, or why it is absent. */
export function endLabel(layout: Layout, { rows }: PanelLayout, machine: number): string {
  return layout.machines[machine]!.absence ?? formatTime(layout, endOf(rows[machine]!));
}

/**
 * The height of a row and the distance from one row to the next, in pixels. The more machines there are, the thinner
 * the rows, so that the whole schedule stays in view. The thinnest rows have room to label only every fourth.
 */
function rowMetrics(machineCount: number): { height: number; step: number; labelEvery: number } {
  if (machineCount <= 4) return { height: 28, step: 33, labelEvery: 1 };
  if (machineCount <= 16) return { height: 17, step: 20, labelEvery: 1 };
  if (machineCount <= 64) return { height: 12, step: 14, labelEvery: 1 };
  return { height: 4, step: 5, labelEvery: 4 };
}

/**
 * The worst value that a panel's guarantee allows. Null if it is unknown, or so far to the right that extending the
 * axis to it would squeeze the schedules.
 */
export function guaranteedValue({ objective, best, longest }: Layout, panel: PanelLayout): number | null {
  if (!best || !panel.guarantee) return null;
  const worst = objective === 'min-max' ? best * panel.guarantee : best / panel.guarantee;
  return worst <= 1.6 * longest ? worst : null;
}

/** A queue's chart needs no line at its value, since the value is simply the time at which the chart ends. */
export function hasValueLine({ isClocked }: Layout, { value }: PanelLayout): boolean {
  return !isClocked && value > 0;
}

export function drawPanel(
  frame: Frame,
  panel: PanelLayout,
  top: number,
): { drawn: string[]; bottom: number } {
  const { layout, names, x, ticks } = frame;
  const heading = drawHeading(frame, panel, top);
  const { height, step, labelEvery } = rowMetrics(layout.machines.length);
  const first = heading.bottom + 9;
  const bottom = first + (layout.machines.length - 1) * step + height + 3;
  const [left, right] = x.range() as [number, number];
  const verticalLine = (time: number, style = {}): string => line(x(time), first - 3, x(time), bottom, style);
  const formatSpan = (start: number, end: number): string =>
    `${formatNumber(start, layout.isClocked ? 3 : 6)} to ${formatTime(layout, end)}`;

  const rows = layout.machines.flatMap(({ name, speed, absence }, machine) => {
    const [blocks, y] = [panel.rows[machine]!, first + machine * step];
    const end = endLabel(layout, panel, machine);
    const hover = tooltip(`${name}, speed ${formatNumber(speed)}: ${layout.isClocked ? '' : 'load '}${end}`);

    const labels = [
      ...drawMachineLabel(frame, machine, y, height),
      text(right + 8, y + height / 2 + 4, end, {
        'font-size': 11,
        fill: absence ? COLOURS.ink : COLOURS.muted,
      }),
    ];
    const track = [
      element('rect', { x: left, y, width: right - left, height, fill: COLOURS.track }),
      ...(machine % labelEvery === 0 ? labels : []),
    ];
    const tooltipSuffix = labelEvery > 1 ? ` on ${name}` : '';
    return {
      behind: element('g', {}, [hover, ...track]),
      jobs: drawMachineRow({ blocks, names, tooltipSuffix, top: y, height, x, formatSpan }),
    };
  });
  const guaranteed = guaranteedValue(layout, panel);
  const drawn = [
    ...heading.drawn,
    ...rows.map(({ behind }) => behind),
    ...ticks.map((time) => verticalLine(time)),
    ...rows.flatMap(({ jobs }) => jobs),
    ...(guaranteed === null ? [] : [verticalLine(guaranteed, REFERENCE_LINE)]),
    ...(layout.mark ? [HALO, REFERENCE_LINE].map((style) => verticalLine(layout.mark!.time, style)) : []),
    ...(hasValueLine(layout, panel) ? [verticalLine(panel.value, VALUE_LINE)] : []),
  ];
  return { drawn, bottom };
}

function drawHeading(frame: Frame, panel: PanelLayout, top: number): { drawn: string[]; bottom: number } {
  const { layout, margin } = frame;
  const { label, value, ratio, guarantee } = panel;
  const maxWidth = layout.width - 2 * margin;
  const score = typeof ratio === 'number' ? `, ratio ${formatRatio(ratio)}` : '';
  const measure = layout.isClocked ? '' : `${VALUE_NAMES[layout.objective]} `;
  const heading = `${label}: ${measure}${formatTime(layout, value)}${score}`;
  // The heading is set at 13 pixels but measured at 14, since bold letters are wider.
  const lines = wrap(heading, maxWidth, 14);
  const drawn = lines.map((headingLine, i) =>
    text(margin, top + 16 * (i + 1), headingLine, { 'font-weight': 'bold', 'font-size': 13 }),
  );
  let bottom = top + 16 * lines.length;
  if (guarantee === undefined) return { drawn, bottom };

  const [note, fill] =
    guarantee === null
      ? ['promise broken, so no guarantee', COLOURS.red]
      : [`guarantee ${formatRatio(guarantee)}`, COLOURS.green];
  const isBeside = widthOf(heading, 14) + widthOf(note, 12) + 12 <= maxWidth;
  if (!isBeside) bottom += 16;
  const right: Attributes = isBeside ? { x: margin + maxWidth, 'text-anchor': 'end' } : {};
  return { drawn: [...drawn, text(margin, bottom, note, { fill, ...right })], bottom };
}

/** How wide the column of names and speeds must be. */
export function machineColumnWidth({ machines }: Layout, labels: string[]): number {
  const names = Math.max(...labels.map((label) => widthOf(label, 12)));
  const speeds = Math.max(...machines.map((machine) => widthOf(speedLabel(machine, machines.length), 10)));
  return machines.length <= 4 ? Math.max(names, speeds) : names + 6 + speeds;
}

function speedLabel({ speed, isMeasured }: DrawnMachine, machineCount: number): string {
  const figure = formatNumber(speed, isMeasured ? 2 : 4);
  if (machineCount <= 4) return `speed ${isMeasured ? '≈' : ''}${figure}`;
  return `${isMeasured ? '≈' : '×'}${figure}`;
}

/** Draws a machine's name and speed. The speed goes below the name in a tall row, and beside it in a thin one. */
function drawMachineLabel(frame: Frame, machine: number, top: number, height: number): string[] {
  const { layout, machineLabels, margin, x } = frame;
  const speed = speedLabel(layout.machines[machine]!, layout.machines.length);
  const small = { 'font-size': 10, fill: COLOURS.muted };
  const baseline = top + height / 2 + 4;
  return layout.machines.length <= 4
    ? [text(margin, top + 12, machineLabels[machine]!), text(margin, top + 25, speed, small)]
    : [
        text(margin, baseline, machineLabels[machine]!),
        text(x(0) - 8, baseline, speed, { ...small, 'text-anchor': 'end' }),
      ];
}
