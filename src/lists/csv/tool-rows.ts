// What a tool's table means beyond its cells.
import { bucketsOf } from '../group-by.js';
import type { ReadOptions, Row } from '../format.js';
import { noteOnRows } from '../notes.js';
import { isNumber } from '../numbers.js';
import { normalise } from './columns.js';
import type { Layout } from './layout.js';
import type { CsvRecord } from './records.js';

/** `rows` are those of `records`. A column that the user chose is taken as it stands. */
export function asToolMeans(
  rows: Row[],
  records: CsvRecord[],
  layout: Layout,
  options: ReadOptions,
): { rows: Row[]; notes: string[] } {
  const { tool, header } = layout;
  if (!tool) return { rows, notes: [] };
  const columns = new Map(header.map((label, i) => [normalise(label), i]));
  const label = normalise(header[layout.size]!);
  const hasMilliseconds = tool.inMilliseconds && options.column === undefined && tool.sizes.includes(label);
  const namesakes = bucketsOf(rows, ({ name }) => name);
  const [renamed, converted]: [number[], number[]] = [[], []];

  const meant = rows.map(({ name, size, ...row }, i) => {
    const cell = (wanted: string): string => records[i]!.cells[columns.get(wanted) ?? -1]?.trim() ?? '';
    const isShared = name && options.nameColumn === undefined && namesakes.get(name)!.length > 1;
    const apart = (isShared && tool.nameApart?.(name, cell, options.repeats !== undefined)) || name;
    if (apart !== name) renamed.push(row.number);
    const seconds = size && hasMilliseconds && isNumber(cell(label)) ? size / 1000n : size;
    if (seconds !== size && !label.endsWith('ms')) converted.push(row.number);
    return { ...row, name: apart, size: tool.hasNotRun?.(cell) ? null : seconds };
  });
  const notes = [
    ...noteOnRows(renamed, (counted) => `Added an id or a class to the shared names of ${counted}`),
    ...noteOnRows(converted, (counted) => `Took the bare times of ${counted} for milliseconds`),
  ];
  return { rows: meant, notes };
}
