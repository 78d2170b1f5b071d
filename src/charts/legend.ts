import { widthOf } from './labels.js';
import { type Attributes, element, line, text } from './svg.js';

export const LINE_HEIGHT = 20;

/** A key is a swatch of one colour, perhaps with an edge, or a stretch of line in a style. */
export type LegendEntry = { label: string } & ({ fill: string; edge?: string } | { stroke: Attributes });

export function paintOf({ fill, edge }: { fill: string; edge?: string }): Attributes {
  return edge ? { fill, stroke: edge } : { fill };
}

/** Flows the keys into as many lines as they need. `top` and `bottom` enclose them. */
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
