// Applies the rules of the tool that wrote a table (see tools.ts) to its rows. It makes shared names unique, converts
// milliseconds to seconds, and drops the time of a job that has not run.
import { groupBy } from '../group-by.js';
import type { ReadOptions, Row } from '../format.js';
import { noteOnRows } from '../notes.js';
import { isNumber } from '../numbers.js';
import { normalise } from './columns.js';
import type { CsvLayout } from './layout.js';
import type { CsvRecord } from './records.js';

/** `rows[i]` must have been read from `records[i]`. A column that the user chose is neither renamed nor converted. */
export function applyToolRules(
  rows: Row[],
  records: CsvRecord[],
  layout: CsvLayout,
  options: ReadOptions,
): { rows: Row[]; notes: string[] } {
  const { tool, header } = layout;
  if (!tool) return { rows, notes: [] };
  const columns = new Map(header.map((label, i) => [normalise(label), i]));
  const label = normalise(header[layout.size]!);
  const hasMilliseconds = tool.inMilliseconds && options.column === undefined && tool.sizes.includes(label);
  const rowsByName = groupBy(rows, ({ name }) => name);
  const [renamed, converted]: [number[], number[]] = [[], []];

  const adjusted = rows.map(({ name, size, ...row }, i) => {
    const cell = (wanted: string): string => records[i]!.cells[columns.get(wanted) ?? -1]?.trim() ?? '';
    const isShared = name && options.nameColumn === undefined && rowsByName.get(name)!.length > 1;
    const newName = (isShared && tool.uniqueName?.(name, cell, options.repeats !== undefined)) || name;
    if (newName !== name) renamed.push(row.number);
    const seconds = size && hasMilliseconds && isNumber(cell(label)) ? size / 1000n : size;
    if (seconds !== size && !label.endsWith('ms')) converted.push(row.number);
    return { ...row, name: newName, size: tool.hasNotRun?.(cell) ? null : seconds };
  });
  const notes = [
    ...noteOnRows(
      renamed,
      (counted) => `Added an id or a class to the name in ${counted}, because other rows have the same name`,
    ),
    ...noteOnRows(
      converted,
      (counted) => `Read the time in ${counted} as milliseconds, because it has no unit`,
    ),
  ];
  return { rows: adjusted, notes };
}
