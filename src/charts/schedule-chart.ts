import { scaleLinear } from 'd3-scale';
import { entriesOf, type SizeList } from '../scheduling/size-list.js';
import type { Task } from '../threads/task.js';
import { drawMachineRow, ROW_HEIGHT } from './machine-row.js';
import { COLOURS, element, formatNumber, line, shorten, svgDocument, text } from './svg.js';

export interface Panel {
  heading: string;
  value: number;
  /** By machine. */
  loads: number[];
  /** One byte for each job: the index of its machine. */
  assignment: Uint8Array;
}

export interface Schedule {
  title: string;
  machines: { name: string; speed: number }[];
  sizes: SizeList;
  endsWithLastJob: boolean;
  panels: Panel[];
  /** Stands where the optimal schedule will be. */
  notice: string | null;
}

const WIDTH = 900;
const PLOT = { left: 150, right: 820, top: 48 };
const ROW_STEP = ROW_HEIGHT + 8;
const PANEL_HEADER = 26;
const VALUE_MARKER = { stroke: COLOURS.ink, 'stroke-width': 1.5, 'stroke-dasharray': '4 2' };

/** A Gantt chart: one panel for each schedule, over one time axis. */
export function scheduleChart(schedule: Schedule): string {
  const { title, machines, panels, notice } = schedule;
  const sizes = Float64Array.from(entriesOf(schedule.sizes), Number);
  const longest = Math.max(...panels.flatMap(({ loads }) => loads));
  const x = scaleLinear([0, longest || 1], [PLOT.left, PLOT.right]);
  const panelHeight = PANEL_HEADER + machines.length * ROW_STEP + 10;
  const axis = PLOT.top + panels.length * panelHeight;
  const lastSeq = schedule.endsWithLastJob ? sizes.length : null;

  const drawPanel = ({ heading, value, loads, assignment }: Panel, index: number): string[] => {
    const panelTop = PLOT.top + index * panelHeight;
    const [first, end] = [panelTop + PANEL_HEADER - 3, panelTop + panelHeight - 13];
    const rows = machines.flatMap(({ name, speed }, machine) => {
      const top = panelTop + PANEL_HEADER + machine * ROW_STEP;
      const durations = sizes.map((size, job) => (assignment[job] === machine ? size / speed : NaN));
      const alignRight = { 'text-anchor': 'end' };
      return [
        text(PLOT.left - 10, top + 12, shorten(name, 16), alignRight),
        text(PLOT.left - 10, top + 25, `speed ${formatNumber(speed)}`, {
          ...alignRight,
          'font-size': 10,
          fill: COLOURS.muted,
        }),
        ...drawMachineRow({ durations, lastSeq, top, x }),
        text(PLOT.right + 10, top + 18, formatNumber(loads[machine]!), {
          'font-size': 11,
          fill: COLOURS.muted,
        }),
      ];
    });
    return [
      ...x.ticks(7).map((time) => line(x(time), first, x(time), end)),
      text(PLOT.left, panelTop + 15, heading, { 'font-weight': 'bold', 'font-size': 13 }),
      ...rows,
      line(x(value), first, x(value), end, VALUE_MARKER),
    ];
  };

  return svgDocument(WIDTH, axis + (notice ? 92 : 70), title, [
    text(20, 28, title, { 'font-size': 15, 'font-weight': 'bold' }),
    ...panels.flatMap(drawPanel),
    line(PLOT.left, axis - 6, PLOT.right, axis - 6, { stroke: COLOURS.muted }),
    text(PLOT.left - 24, axis + 12, 'time', { 'text-anchor': 'end', fill: COLOURS.muted }),
    ...x
      .ticks(7)
      .flatMap((time) => [
        line(x(time), axis - 6, x(time), axis - 1, { stroke: COLOURS.muted }),
        text(x(time), axis + 12, formatNumber(time), { 'text-anchor': 'middle', fill: COLOURS.muted }),
      ]),
    ...drawLegend(axis + 44),
    ...(notice ? [text(PLOT.left, axis + 72, notice, { 'font-style': 'italic', fill: COLOURS.muted })] : []),
  ]);
}

function drawLegend(y: number): string[] {
  const swatch = (offset: number, fill: string, words: string): string[] => [
    element('rect', { x: PLOT.left + offset, y: y - 10, width: 12, height: 12, fill }),
    text(PLOT.left + offset + 18, y, words),
  ];
  const marker = PLOT.left + 400;
  return [
    ...swatch(0, COLOURS.blue, 'one job'),
    ...swatch(100, COLOURS.paleBlue, 'a run of short jobs'),
    ...swatch(265, COLOURS.orange, 'the last job'),
    line(marker, y - 12, marker, y + 4, VALUE_MARKER),
    text(marker + 10, y, 'objective value'),
  ];
}

export const DRAW_SCHEDULE: Task<Schedule, string> = {
  module: 'charts/schedule-chart.js',
  run: scheduleChart,
};
