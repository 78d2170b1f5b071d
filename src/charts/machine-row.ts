// Draws one machine's row of a Gantt chart. Each block (see schedule-layout.ts) becomes a coloured rectangle with a
// tooltip, and with a label if there is room for one.
import { jobLabel, widthOf } from './labels.js';
import { paintOf } from './legend.js';
import { formatCount } from '../number-format.js';
import { COLOURS } from './palette.js';
import type { Block } from './schedule-layout.js';
import { element, text, tooltip } from './svg.js';

/** The colour of each kind of block, and its label in the legend. */
export const BLOCK_STYLES: Record<Block['kind'], { fill: string; edge?: string; label: string }> = {
  job: { fill: COLOURS.blue, label: 'one job' },
  run: { fill: COLOURS.paleBlue, label: 'a run of short jobs' },
  last: { fill: COLOURS.orange, label: 'the last job' },
  largest: { fill: COLOURS.red, label: 'the largest job, which was not last' },
  running: { fill: COLOURS.paleGreen, label: 'running' },
  failed: { fill: COLOURS.red, label: 'failed' },
  lost: { fill: COLOURS.paleOrange, edge: COLOURS.orange, label: 'a lost lease' },
  dropped: { fill: COLOURS.grid, label: 'given back or overtaken' },
};

/** Job names by index. A job with no name is shown by its position, as "#1", "#2" and so on. */
export type JobNames = { readonly [job: number]: string | null | undefined };

export interface MachineRow {
  blocks: Block[];
  names: JobNames;
  /** Names the machine in each tooltip when rows are too thin for all of them to have a label. Otherwise empty. */
  tooltipSuffix: string;
  top: number;
  height: number;
  /** Converts a time to a horizontal position in pixels. */
  x: (time: number) => number;
  formatSpan: (start: number, end: number) => string;
}

const FONT_SIZE = 11;

/** These kinds have a pale fill, so their labels take the text colour. Other labels take the background colour. */
const PALE_KINDS = new Set<Block['kind']>(['run', 'running', 'lost', 'dropped']);
/** These kinds must not be overlooked, so they have a minimum width, and a triangle points at a narrow one. */
const IMPORTANT_KINDS = new Set<Block['kind']>(['last', 'failed', 'lost']);
/** The tooltip spells these kinds out, for readers who cannot tell the colours apart. */
const KINDS_NAMED_IN_TOOLTIP = new Set<Block['kind']>(['running', 'failed', 'lost', 'dropped']);

export function drawMachineRow(row: MachineRow): string[] {
  const { blocks, names, tooltipSuffix, top, height, x, formatSpan } = row;
  const nameOf = (job: number): string => names[job] || `#${job + 1}`;
  return blocks.flatMap((block) => {
    const { kind, start, end } = block;
    const entry = BLOCK_STYLES[kind];
    const span = Math.max(x(end) - x(start), IMPORTANT_KINDS.has(kind) ? 3 : 1);
    // A block that can spare a pixel leaves a gap before the next block.
    const width = span > 3 ? span - 1 : span;
    const middle = x(start) + width / 2;
    const status = KINDS_NAMED_IN_TOOLTIP.has(kind) ? `, ${entry.label}` : '';
    const hover = `${describe(block, nameOf)}: ${formatSpan(start, end)}${tooltipSuffix}${status}`;
    // The web page reads `data-job` to learn which job was clicked. A run stands for its first job.
    const box = { x: x(start), y: top, width, height, 'data-job': block.jobs[0]! + 1 };
    const drawn = [element('rect', { ...box, ...paintOf(entry) }, [tooltip(hover)])];
    if (IMPORTANT_KINDS.has(kind) && width < 8)
      drawn.push(
        element('path', { d: `M${middle.toFixed(1)} ${top}l-5 -6h10z`, fill: entry.edge ?? entry.fill }),
      );

    const label = height > FONT_SIZE ? labelOf(block, nameOf, width - 6) : '';
    if (label) {
      const ink = PALE_KINDS.has(kind) ? COLOURS.ink : COLOURS.paper;
      const style = { 'text-anchor': 'middle', 'font-size': FONT_SIZE, 'pointer-events': 'none', fill: ink };
      drawn.push(text(middle, top + height / 2 + 4, label, style));
    }
    return drawn;
  });
}

function describe({ count, jobs }: Block, nameOf: (job: number) => string): string {
  const named = jobs.map(nameOf).join(', ');
  return count === 1 ? named : `${formatCount(count, 'job')} (${named}${count > jobs.length ? ', …' : ''})`;
}

function labelOf({ count, jobs }: Block, nameOf: (job: number) => string, maxWidth: number): string {
  if (count === 1) return jobLabel(nameOf(jobs[0]!), maxWidth, FONT_SIZE);
  const counted = formatCount(count, 'job');
  return widthOf(counted, FONT_SIZE) <= maxWidth ? counted : '';
}
