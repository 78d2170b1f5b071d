// Detects summary rows, such as a spreadsheet's total or average. A total that was read as a job would be scheduled
// as the largest job of all. But a real job may be called "sum" or "max", so the file is refused only if a row's
// label and its value both fit: a row labelled "Total" must be close to the sum of other rows. If only the name
// suggests a summary, the row is read as a job and gets a note.
import { median } from '../../median.js';
import { quote, Refusal } from '../../refusal.js';
import { decimalToNumber } from '../../scheduling/decimal.js';
import type { Row } from '../format.js';
import type { CsvLayout } from './layout.js';
import type { CsvRecord } from './records.js';

interface SummaryKind {
  /** What the error message calls this kind of summary. */
  word: string;
  label: RegExp;
  compute: (sizes: number[]) => number;
  /**
   * How far the row's value may be from the computed one, as a fraction of the latter. Some slack is needed because a
   * spreadsheet computes with exact values and exports rounded ones. Raising it refuses more rows that are real jobs.
   */
  tolerance: number;
}

const total = (sizes: number[]): number => sizes.reduce((sum, size) => sum + size, 0);
const ascending = (sizes: number[]): Float64Array => Float64Array.from(sizes).sort();

const TOTAL: SummaryKind = {
  word: 'total',
  label: /^(grand |sub[- ]?)?(totals?|sum|summe|gesamt)$|^zwischensumme$/,
  compute: total,
  tolerance: 0.05,
};

const COUNT: SummaryKind = { word: 'count', label: /^count$/, compute: (all) => all.length, tolerance: 0 };

const SUMMARIES: SummaryKind[] = [
  TOTAL,
  {
    word: 'total',
    label: /^(sub)?total | (sub)?total$|^(overall|all( tests| jobs)?)$/,
    compute: total,
    tolerance: 0.002,
  },
  {
    word: 'average',
    label: /^(average|avg|mean|mittelwert)$/,
    compute: (all) => total(all) / all.length,
    tolerance: 0.02,
  },
  { word: 'median', label: /^median$/, compute: median, tolerance: 0.002 },
  { word: 'minimum', label: /^min(imum)?$/, compute: (all) => ascending(all)[0]!, tolerance: 0 },
  { word: 'maximum', label: /^max(imum)?$/, compute: (all) => ascending(all).at(-1)!, tolerance: 0 },
  COUNT,
];

/**
 * Names that jobs seldom have. They get a note whatever their value, because some summaries, such as a wall-clock
 * total or a standard deviation, are not checked against the other rows.
 */
const LIKELY_SUMMARY_NAME =
  /^((grand |sub[- ]?)?totals?( time)?|overall|all tests|average|median|st(d|andard)\.? ?dev(iation)?|p\d\d):?$/i;

/** Refuses a row that is certainly a summary, and returns a note about the rows that may be one. */
export function checkSummaryRows(records: CsvRecord[], rows: Row[], layout: CsvLayout): string[] {
  refuseSummaries(records, rows, layout);
  const suspects = rows.filter(
    ({ name }, i) => name && !records[i]!.cells[layout.last] && LIKELY_SUMMARY_NAME.test(name.trim()),
  );
  const [first] = suspects;
  if (!first) return [];
  const name = quote(first.name!);
  return [
    suspects.length === 1
      ? `Row ${first.number} is named ${name}, so it may be a summary. It was read as a job. Remove it if it is not one.`
      : `${suspects.length} rows may be summaries, such as row ${first.number}, which is named ${name}. ` +
        'They were read as jobs. Remove any that are not jobs.',
  ];
}

function refuseSummaries(records: CsvRecord[], rows: Row[], layout: CsvLayout): void {
  const sizes = rows.map(({ size }) => decimalToNumber(size ?? 0n));
  const kinds = summaryKindsOf(records, layout);
  // A job called "count" can easily equal the number of rows by chance, so it is checked only beside other summaries.
  if (kinds.every((kind) => !kind || kind === COUNT)) return;
  const jobs = sizes.filter((_, i) => !kinds[i]);
  const [firstJob, lastJob] = [kinds.indexOf(undefined), kinds.lastIndexOf(undefined)];

  /** The sizes of the jobs above (-1) or below (1) a row, as far as the next row that is labelled as a summary. */
  const adjacentJobs = (index: number, step: 1 | -1): number[] => {
    const found: number[] = [];
    for (let i = index + step; i in sizes && !kinds[i]; i += step) found.push(sizes[i]!);
    return found;
  };
  // Compute each summary of the whole table once, however many rows have its label.
  const overAllJobs = new Map(
    SUMMARIES.map((summary) => [summary, jobs.length > 1 ? summary.compute(jobs) : NaN]),
  );

  kinds.forEach((kind, i) => {
    if (!kind) return;
    const isOutside = i < firstJob || i > lastJob;
    // Among the jobs, only a subtotal is expected. Other summaries stand above or below all of them.
    if (!isOutside && kind.compute !== total) return;
    const values = [adjacentJobs(i, -1), adjacentJobs(i, 1)]
      .filter(({ length }) => length > 1)
      .map(kind.compute);
    if (isOutside) values.push(overAllJobs.get(kind)!);
    if (kind === TOTAL && sizes.length > 2 && (i === 0 || i === sizes.length - 1))
      values.push(total(sizes) - sizes[i]!);
    if (!values.some((value) => Math.abs(sizes[i]! - value) <= kind.tolerance * value)) return;
    throw new Refusal(
      'invalid_row',
      `Row ${records[i]!.row}: this is the ${kind.word} of other rows. Remove it, or rename it if it is a job.`,
    );
  });
}

/**
 * The kind of summary that each row's label suggests, if any. A first or final row that is the only one without a
 * name may be a total. A row whose `last` cell is filled in is always a job.
 */
function summaryKindsOf(records: CsvRecord[], { name, last }: CsvLayout): (SummaryKind | undefined)[] {
  const unnamed = records.filter(({ cells }) => !cells[name]);
  return records.map((record, i) => {
    if (record.cells[last]) return undefined;
    const labels = record.cells.map((cell) => cell.trim().toLowerCase().replace(/:$/, ''));
    const labelled = SUMMARIES.find(({ label }) => labels.some((text) => label.test(text)));
    const isAloneUnnamed = unnamed.length === 1 && unnamed[0] === record;
    return labelled ?? (isAloneUnnamed && (i === 0 || i === records.length - 1) ? TOTAL : undefined);
  });
}
