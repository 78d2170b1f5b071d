// Reads names without sizes, which only a queue takes: a text with one name on each line, or a CSV with one column.
// A name that is lost is a test that never runs, so the only line that is skipped is the header, and it gets a note.
import { LIMITS } from '../../limits.js';
import { quote, Refusal } from '../../refusal.js';
import { isNameLabel, normalise } from '../csv/columns.js';
import { readRecords } from '../csv/records.js';
import { unwrapTable } from '../csv/table.js';
import { type Format, type FormatName, formatHint, inRow, type ReadOptions } from '../format.js';
import { unguardFormula } from '../formula-guard.js';
import { tooManyJobs } from '../json.js';
import { linesOf, sampleOf, type TextLine } from '../lines.js';
import { withoutGitQuoting } from '../name-list.js';
import { hasSizeCell, looksLikeAnotherFormat } from '../not-names.js';
import { noteOnRows } from '../notes.js';

export const bareNames: Format = {
  title: 'names alone, one on each line (put the header "name" above them if they look like another format)',
  supportedHints: ['nameColumn'],
  recognises(file, options, declared) {
    if (options.purpose !== 'queue' || options.column !== undefined) return false;
    if (declared !== undefined && declared !== 'csv') return false;
    const { text, separator = ',' } = unwrapTable(file);
    const sample = sampleOf(text);
    const lines = Array.from(linesOf(sample), (line) => line.text);
    // The sample may end within a line, and half of a name such as `[web] a.test.ts` looks like broken JSON.
    if (sample.length < text.length) lines.pop();
    if (lines.length === 0) return false;
    if (isHeader(lines[0]!, options)) return true;
    if (options.nameColumn !== undefined || looksLikeAnotherFormat(lines)) return false;
    const [first] = declared === 'csv' ? readRecords(text, separator, { preview: true }) : [];
    return !first?.cells.slice(1).some(Boolean);
  },
  read(file, options, declared) {
    const { text, separator } = unwrapTable(file);
    const [first] = linesOf(text);
    const header = isHeader(first!.text, options) ? first : undefined;
    const isCsv = separator !== undefined || isWrittenAsCsv(header, declared);
    const delimiter = separator ?? (header && EMPTY_CELLS.exec(header.text)?.[1]) ?? ',';
    const lines = (isCsv ? namesInColumn(text, delimiter) : namesOnLines(text)).slice(header ? 1 : 0);
    if (isCsv && !header) refuseAmbiguousHeader(lines, options);
    return {
      rows: lines.map(({ number, text: name }) => ({ number, name, size: null })),
      notes: notesOn(lines, header, options),
    };
  },
};

/** The empty cells that a spreadsheet saves after a row's last value. It captures their delimiter. */
const EMPTY_CELLS = /(?<![,;])([,;])\1*$/;

function isHeader(line: string, { nameColumn = 'name' }: ReadOptions): boolean {
  if (line.length > LIMITS.unstoredNameLength) return false;
  // `normalise` alone would take a job such as `_name` or `--name` for the header.
  const label = line.replace(EMPTY_CELLS, '').replace(/^"(.*)"$/, '$1');
  return /^[_-]/.test(label) ? label === nameColumn : normalise(label) === normalise(nameColumn);
}

/** A header in quotes, or with empty cells after it, shows that a file is a CSV even if it was sent as plain text. */
function isWrittenAsCsv(header: TextLine | undefined, declared?: FormatName): boolean {
  return declared === 'csv' || (header !== undefined && /[",;]$/.test(header.text));
}

/** Unlike `--only`, this keeps Vitest's `[project]` prefix. Without it, two jobs could merge into one. */
function namesOnLines(text: string): TextLine[] {
  const lines: TextLine[] = [];
  for (const { number, text: line } of linesOf(text)) {
    if (lines.length > LIMITS.listJobs) throw tooManyJobs();
    lines.push({ number, text: inRow(number, () => withoutGitQuoting(line)) });
  }
  return lines;
}

function namesInColumn(text: string, delimiter: string): TextLine[] {
  return readRecords(text, delimiter).map(({ row, cells: [name = '', ...others] }) => {
    const refuse = (problem: string): Refusal => new Refusal('invalid_row', `Row ${row}: ${problem}.`);
    if (others.some(Boolean))
      throw refuse(
        `it has ${others.length + 1} cells, but a list of names has one. Quote any name that contains ${quote(delimiter)}`,
      );
    // Two stray quotes would join all the names between them into one.
    if (/[\r\n]/.test(name)) throw refuse('the name runs over several lines. Check its quotes');
    return { number: row, text: unguardFormula(name) };
  });
}

/**
 * Rows above a header could be titles or jobs. And a table may call its names `test` or `file`, but `test` is also a
 * common name for a job.
 */
function refuseAmbiguousHeader(lines: TextLine[], options: ReadOptions): void {
  const late = lines.find(({ text }) => isHeader(text, options));
  if (late) {
    throw new Refusal(
      'invalid_row',
      `Row ${late.number}: ${quote(late.text)} looks like the header, but is not the first row. Remove any title, and put the header first.`,
    );
  }
  const [first] = lines;
  if (!first || !isNameLabel(first.text)) return;
  throw new Refusal(
    'invalid_row',
    `Row ${first.number}: ${quote(first.text)} could be a header or a job. If it is the header, add ` +
      `${formatHint(options, 'nameColumn', first.text)}. Otherwise put the header "name" above it.`,
  );
}

function notesOn(lines: TextLine[], header: TextLine | undefined, options: ReadOptions): string[] {
  const numbers = (subset: TextLine[]): number[] => subset.map(({ number }) => number);
  const labels = lines.filter(
    ({ text }, i) => isHeader(text, options) || (!header && i === 0 && isNameLabel(text)),
  );
  const sized = header ? [] : lines.filter(({ text }) => hasSizeCell(text));
  return [
    ...(header
      ? [`Row ${header.number}, ${quote(header.text)}, was read as the header and not as a job.`]
      : []),
    ...noteOnRows(numbers(labels), (rows) => `Made a job of ${rows} that could be a header`),
    ...noteOnRows(
      numbers(sized),
      (rows) => `Took the whole line as the name in ${rows} that could hold a size`,
    ),
  ];
}
