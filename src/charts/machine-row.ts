import { COLOURS, element, formatJobCount, formatNumber, text, tooltip } from './svg.js';

export const ROW_HEIGHT = 28;

/** In pixels. Thinner neighbours are drawn as one block, which bounds the size of the picture. */
const THINNEST = 5;

interface Block {
  start: number;
  end: number;
  /** Zero for a run of thin jobs. */
  seq: number;
  count: number;
}

export interface MachineRow {
  /** The duration of each job, or NaN where it runs on the other machine. */
  durations: Float64Array;
  /** The job to mark as last, or null. */
  lastSeq: number | null;
  top: number;
  x: (time: number) => number;
}

export function drawMachineRow(row: MachineRow): string[] {
  const { x, top, lastSeq } = row;
  return blocksOf(row).flatMap(({ start, end, seq, count }) => {
    const isLast = seq === lastSeq;
    const width = Math.max(x(end) - x(start), isLast ? 3 : 1);
    const label = seq === 0 ? formatJobCount(count) : `#${seq}`;
    const fill = isLast ? COLOURS.orange : seq === 0 ? COLOURS.paleBlue : COLOURS.blue;
    const box = { x: x(start), y: top, width: width > 3 ? width - 1 : width, height: ROW_HEIGHT, fill };
    const drawn = [
      element('rect', box, [tooltip(`${label}: ${formatNumber(start)} to ${formatNumber(end)}`)]),
    ];
    // A pointer above the row shows the last job even when it is too thin to see.
    if (isLast)
      drawn.push(element('path', { d: `M${(x(start) + width / 2).toFixed(1)} ${top}l-5 -6h10z`, fill }));
    if (width >= 7 * label.length + 6) {
      const style = { 'text-anchor': 'middle', 'font-size': 11, fill: seq === 0 ? COLOURS.ink : 'white' };
      drawn.push(text(x(start) + width / 2, top + 18, label, style));
    }
    return drawn;
  });
}

function blocksOf({ durations, lastSeq, x }: MachineRow): Block[] {
  const blocks: Block[] = [];
  const origin = x(0);
  let time = 0;
  durations.forEach((duration, i) => {
    if (Number.isNaN(duration)) return;
    const standsAlone = i + 1 === lastSeq || x(duration) - origin >= THINNEST;
    const previous = blocks.at(-1);
    if (!standsAlone && previous?.seq === 0) {
      previous.end = time + duration;
      previous.count++;
    } else blocks.push({ start: time, end: time + duration, seq: standsAlone ? i + 1 : 0, count: 1 });
    time += duration;
  });
  return blocks;
}
