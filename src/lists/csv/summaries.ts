// A total would be scheduled as the largest job of all. A row counts as a summary only if its label and
// its value both say so, since a job may well be called "sum" or "max". A telling label alone gets a note.
import { Refusal } from '../../refusal.js';
import { decimalToNumber } from '../../scheduling/decimal.js';
import type { Row } from '../format.js';
import { noteOnRows } from '../notes.js';
import type { CsvLayout } from './layout.js';
import type { CsvRecord } from './records.js';

interface SummaryKind {
  word: string;
  label: RegExp;
  compute: (sizes: number[]) => number;
  /** A sheet computes with its values before it rounds them for display. */
  tolerance: number;
}

const total = (sizes: number[]): number => sizes.reduce((sum, size) => sum + size, 0);
const ascending = (sizes: number[]): Float64Array => Float64Array.from(sizes).sort();
const median = (sizes: number[]): number => {
  const sorted = ascending(sizes);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
};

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

/** Seldom the name of a job. A total by the clock, or a spread, cannot be checked against the other rows. */
const LIKELY_SUMMARY_NAME =
  /^((grand |sub[- ]?)?totals?( time)?|overall|all tests|average|median|st(d|andard)\.? ?dev(iation)?|p\d\d):?$/i;

/** Refuses a row that is surely a summary, and returns a note on those that may be. */
export function checkSummaryRows(records: CsvRecord[], rows: Row[], layout: CsvLayout): string[] {
  refuseSummaries(records, rows, layout);
  const suspects = rows.filter(
    ({ name }, i) => name && !records[i]!.cells[layout.last] && LIKELY_SUMMARY_NAME.test(name.trim()),
  );
  return noteOnRows(
    suspects.map(({ number }) => number),
    (counted) => `Read as a job ${counted} with the name of a summary`,
  );
}

function refuseSummaries(records: CsvRecord[], rows: Row[], layout: CsvLayout): void {
  const sizes = rows.map(({ size }) => decimalToNumber(size ?? 0n));
  const kinds = summaryKindsOf(records, layout);
  // A job called "count" meets the number of rows by chance too easily.
  if (kinds.every((kind) => !kind || kind === COUNT)) return;
  const jobs = sizes.filter((_, i) => !kinds[i]);
  const [firstJob, lastJob] = [kinds.indexOf(undefined), kinds.lastIndexOf(undefined)];

  /** The jobs next to a row, up to the next summary in that direction. */
  const adjacentJobs = (index: number, step: 1 | -1): number[] => {
    const found: number[] = [];
    for (let i = index + step; i in sizes && !kinds[i]; i += step) found.push(sizes[i]!);
    return found;
  };
  // Each is worked out once, however many rows claim to be it.
  const overAllJobs = new Map(
    SUMMARIES.map((summary) => [summary, jobs.length > 1 ? summary.compute(jobs) : NaN]),
  );

  kinds.forEach((kind, i) => {
    if (!kind) return;
    const isOutside = i < firstJob || i > lastJob;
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

/** What each row's label says that it is. A filled `last` cell shows that a row is a job. */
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
