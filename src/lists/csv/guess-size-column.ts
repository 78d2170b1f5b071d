// Finds the sizes in a table whose header calls them something other than "size" or "duration". A guess is made only
// if exactly one column could hold them, and a note tells the user about it.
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
  // If a tool's table lacks its column of times, its other numbers, such as counts of processors, are not sizes.
  if (!header || mayBeToolTable(header.map(normalise))) return null;

  const candidates = header.filter((label, column) => {
    const filled = records.slice(firstJob).flatMap(({ cells }) => cells[column]?.trim() || []);
    const holdsNumbers = 2 * filled.filter(isSize).length > filled.length;
    return holdsNumbers && mayBeSizes(label, filled, header.length);
  });
  return candidates.length === 1 ? candidates[0]! : null;
}

/**
 * Picks the header from the rows above the first number. Those rows can be titles, the header, or jobs whose size is
 * unreadable. A job that was mistaken for the header would be lost, so the earliest row that looks like a header
 * wins.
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
  // In a file with one column, an unknown word in the first row could be a mistyped size and not a label.
  return !countsUp && columnCount > 1;
}
