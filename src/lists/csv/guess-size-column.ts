// Finds the sizes in a table whose header calls them something other than "size" or "duration".
// The guess is made only when one column alone can be meant, and the reply's notes say that it was made.
import { mayBeToolTable } from './tools.js';
import { isNameLabel, normalise } from './columns.js';
import type { CsvRecord } from './records.js';
import { isSize } from './sizes.js';

/** The last word of a label whose numbers identify a row, as in "id", "job_id", "JobID" or "Row no.". */
const ID_WORD = /^(ids?|pid|uid|jobid|taskid|no|nr|num|number|index|idx|key|seq|row|line|rank|shard|#)$/;

/** A word of a label whose numbers are an amount, even if they happen to count 1, 2, 3. */
const AMOUNT_WORD =
  /^(m?s|secs?|(milli)?seconds|mins?|minutes|hours|(run|wall|cpu)?time|elapsed|size|cost|weight|work|load|length|tokens|bytes)$/;

/** What stands for a missing size in a row of a table that has no header. */
const MISSING_VALUE = /^(n\/?a|nan|null|none|unknown|skipped)$/i;

const wordsOf = (label: string): string[] =>
  label
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/\p{L}+|#/gu) ?? [];

/** The label of the column of sizes in the first rows of a table, or null if there is not exactly one candidate. */
export function guessSizeLabel(records: CsvRecord[]): string | null {
  const firstJob = records.findIndex(({ cells }) => cells.some((cell) => isSize(cell.trim())));
  const header = headerAmong(records.slice(0, Math.max(0, firstJob)));
  // A tool's table that lacks its column of times has other numbers, such as counts of processors.
  if (!header || mayBeToolTable(header.map(normalise))) return null;

  const candidates = header.filter((label, column) => {
    const filled = records.slice(firstJob).flatMap(({ cells }) => cells[column]?.trim() || []);
    const holdsNumbers = 2 * filled.filter(isSize).length > filled.length;
    return holdsNumbers && mayBeSizes(label, filled, header.length);
  });
  return candidates.length === 1 ? candidates[0]! : null;
}

/**
 * The rows above the first number are titles, the header, and any jobs whose size is unreadable. Taking such a job for
 * the header would lose it, so this takes the first row that looks like one.
 */
function headerAmong(rows: CsvRecord[]): string[] | undefined {
  const hasLabels = (cells: string[]): boolean => cells.filter((cell) => cell.trim() !== '').length > 1;
  const header =
    rows.find(({ cells }) => hasLabels(cells) && cells.some(isNameLabel)) ??
    rows.find(({ cells }) => hasLabels(cells));
  return (
    header ?? rows.findLast(({ cells }) => wordsOf(cells.join(' ')).some((word) => AMOUNT_WORD.test(word)))
  )?.cells;
}

function mayBeSizes(label: string, cells: string[], columnCount: number): boolean {
  const words = wordsOf(label);
  if (
    words.length === 0 ||
    ID_WORD.test(words.at(-1)!) ||
    isNameLabel(label) ||
    MISSING_VALUE.test(label.trim())
  )
    return false;
  if (words.some((word) => AMOUNT_WORD.test(word))) return true;
  const countsUp = cells.length >= 3 && cells.every((cell, i) => Number(cell) === Number(cells[0]) + i);
  // A word above a bare column of numbers may as well be a mistyped size.
  return !countsUp && columnCount > 1;
}
