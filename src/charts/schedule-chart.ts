// Draws schedules as a Gantt chart in SVG. From the top, the reader sees a title, one panel for each schedule, a time
// axis, a legend and an optional notice. All panels share one time scale, so that they can be compared by eye.
//
// schedule-layout.ts defines the terms and turns jobs into blocks, and schedule-panel.ts draws each panel.
import { scaleLinear } from 'd3-scale';
import { distinctLabels, shorten, widthOf, wrap } from './labels.js';
import { drawLegend, type LegendEntry, LINE_HEIGHT } from './legend.js';
import { BLOCK_STYLES, type JobNames } from './machine-row.js';
import { formatNumber } from '../number-format.js';
import { COLOURS } from './palette.js';
import { type Layout, layOut, type Schedule } from './schedule-layout.js';
import {
  drawPanel,
  endLabel,
  type Frame,
  guaranteedValue,
  hasValueLine,
  machineColumnWidth,
  VALUE_NAMES,
  VALUE_LINE,
  REFERENCE_LINE,
} from './schedule-panel.js';
import { line, svgDocument, text } from './svg.js';

/** Lays the schedules out and draws them. Returns an SVG document. */
export function scheduleChart(schedule: Schedule, names: JobNames = []): string {
  return drawLayout({ layout: layOut(schedule), names });
}

/**
 * Draws a finished layout. A caller with many jobs runs `layOut` itself, and looks up only the names that will show.
 */
export function drawLayout({ layout, names }: { layout: Layout; names: JobNames }): string {
  const { title, width, machines, panels, notice } = layout;
  const frame = frameOf(layout, names);
  const { margin } = frame;
  const maxWidth = width - 2 * margin;
  const parts = [
    [text(margin, 28, shorten(title, maxWidth, 16), { 'font-size': 15, 'font-weight': 'bold' })],
  ];
  let top = 42;
  const add = ({ drawn, bottom }: { drawn: string[]; bottom: number }): void => {
    parts.push(drawn);
    top = bottom;
  };

  for (const panel of panels) {
    add(drawPanel(frame, panel, top));
    // With many machines the panels are tall and a shared axis would be far away, so each panel gets its own.
    if (machines.length > 4 || panel === panels.at(-1)) add(drawAxis(frame, top));
    top += 10;
  }
  add(drawLegend(legendEntries(layout), { left: margin, right: margin + maxWidth, top }));
  for (const noticeLine of notice ? wrap(notice, maxWidth, 12) : []) {
    const drawn = [text(margin, top + 16, noticeLine, { 'font-style': 'italic', fill: COLOURS.muted })];
    add({ drawn, bottom: top + LINE_HEIGHT });
  }
  return svgDocument(width, top + 12, title, parts.flat());
}

/** Measures the labels on both sides of the rows, and fits the time scale into the width between them. */
function frameOf(layout: Layout, names: JobNames): Frame {
  const { width, machines, panels, longest } = layout;
  const margin = width < 500 ? 12 : 20;
  const machineLabels = distinctLabels(
    machines.map(({ name }) => name),
    Math.min(170, width / 5),
    12,
  );
  const ends = panels.flatMap((panel) => machines.map((_, machine) => endLabel(layout, panel, machine)));
  const left = margin + Math.max(24, machineColumnWidth(layout, machineLabels)) + 10;
  const right = width - margin - Math.max(...ends.map((label) => widthOf(label, 11))) - 8;
  const end = Math.max(
    longest,
    layout.mark?.time ?? 0,
    ...panels.map((panel) => guaranteedValue(layout, panel) ?? 0),
  );
  const x = scaleLinear([0, end || 1], [left, right]);
  return { layout, names, machineLabels, margin, x, ticks: x.ticks(Math.max(2, (right - left) / 110)) };
}

function drawAxis({ margin, x, ticks }: Frame, top: number): { drawn: string[]; bottom: number } {
  const [left, right] = x.range() as [number, number];
  const muted = { 'font-size': 11, fill: COLOURS.muted };
  const drawn = [
    line(left, top, right, top, { stroke: COLOURS.muted }),
    text(margin, top + 17, 'time', muted),
    ...ticks.flatMap((time) => [
      line(x(time), top, x(time), top + 4, { stroke: COLOURS.muted }),
      text(x(time), top + 17, formatNumber(time), { ...muted, 'text-anchor': 'middle' }),
    ]),
  ];
  return { drawn, bottom: top + 20 };
}

/** The legend lists only the kinds of block and line that this chart contains. */
function legendEntries(layout: Layout): LegendEntry[] {
  const { panels, objective, mark } = layout;
  const kinds = new Set<string>(panels.flatMap(({ rows }) => rows.flat().map(({ kind }) => kind)));
  const entries: LegendEntry[] = Object.entries(BLOCK_STYLES).flatMap(([kind, entry]) =>
    kinds.has(kind) ? [entry] : [],
  );
  if (panels.some((panel) => hasValueLine(layout, panel)))
    entries.push({ stroke: VALUE_LINE, label: VALUE_NAMES[objective] });
  if (panels.some((panel) => guaranteedValue(layout, panel) !== null))
    entries.push({ stroke: REFERENCE_LINE, label: 'the worst that the guarantee allows' });
  if (mark) entries.push({ stroke: REFERENCE_LINE, label: mark.words });
  return entries;
}
