// The legend of a chart: a sample of each colour or line style, with a label that says what it means.
import { widthOf } from './labels.js';
import { type Attributes, element, line, text } from './svg.js';

export const LINE_HEIGHT = 20;

/** An entry's sample is either a filled square, with an optional outline, or a short line. */
export type LegendEntry = { label: string } & ({ fill: string; edge?: string } | { stroke: Attributes });

export function paintOf({ fill, edge }: { fill: string; edge?: string }): Attributes {
  return edge ? { fill, stroke: edge } : { fill };
}

/** Lays the entries out from left to right, on as many lines as they need. Returns the markup and its lower edge. */
export function drawLegend(
  entries: LegendEntry[],
  { left, right, top }: { left: number; right: number; top: number },
): { drawn: string[]; bottom: number } {
  let [x, y] = [left, top + LINE_HEIGHT / 2];
  const drawn = entries.flatMap((entry) => {
    const indent = 'fill' in entry ? 18 : 28;
    const width = indent + widthOf(entry.label, 12);
    if (x > left && x + width > right) [x, y] = [left, y + LINE_HEIGHT];
    const start = x;
    x += width + 22;
    return [
      'fill' in entry
        ? element('rect', { x: start, y: y - 6, width: 12, height: 12, rx: 2, ...paintOf(entry) })
        : line(start, y, start + 22, y, entry.stroke),
      text(start + indent, y + 4, entry.label),
    ];
  });
  return { drawn, bottom: entries.length === 0 ? top : y + LINE_HEIGHT / 2 };
}
