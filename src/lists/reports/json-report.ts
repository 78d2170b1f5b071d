// Helpers for the JSON reports of test runners (Jest, Vitest and RSpec). A report that was captured from standard
// output can be surrounded by whatever npm and the tests printed, so the JSON is searched for within the text.
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import type { Decimal } from '../../scheduling/decimal.js';
import { timingRow } from '../json-job.js';
import { isObject, type JsonLimits, parseJson } from '../json.js';

/**
 * These limits are higher than a job list's, because each test has about a dozen fields, and a failure includes the
 * nested values that were compared. Raising them lets one report take more time and memory to parse.
 */
const REPORT_LIMITS: JsonLimits = {
  depth: 200,
  commas: 25 * LIMITS.listJobs,
  tooLarge: () =>
    new Refusal('too_large', 'The report has too many values. Record it without coverage, or in parts.'),
};

/**
 * Whether the text has a JSON field called `field` that holds a list of objects. The whole text is searched, since
 * any amount of other output may come first. Text that starts as XML or as a JSON array does not count.
 */
export function hasList(text: string, field: string): boolean {
  return (
    !/^\s*(<|\[\s*[[{"])/.test(text) && new RegExp(`[{,]\\s*"${field}"\\s*:\\s*\\[\\s*[{\\]]`).test(text)
  );
}

/**
 * Parses the report, and returns its fields. If other output comes first, the report starts where `opening` matches.
 * Otherwise, or if there is no match, it starts at the first brace.
 */
export function parseReport(text: string, opening: RegExp): Record<string, unknown> {
  const found = text.search(opening);
  const start = found < 0 || /^\s*\{\s*"/.test(text) ? text.indexOf('{') : found;
  const report = parseJson(text.slice(start, text.lastIndexOf('}') + 1), REPORT_LIMITS);
  return isObject(report) ? report : {};
}

/** The strings in a value that is a string or a list. */
export const stringsIn = (value: unknown): string[] =>
  [value].flat().filter((item) => typeof item === 'string');

export function objectsIn(list: unknown, field: string): Record<string, unknown>[] {
  if (Array.isArray(list) && list.every(isObject)) return list;
  throw new Refusal('invalid_field', `The report's ${field} must be a list of objects.`);
}

/**
 * Converts a row's time to seconds. It rounds to nanoseconds, since further digits are floating-point
 * noise. Returns null if the time is negative or is not a number.
 */
export function toSeconds(
  rowNumber: number,
  time: unknown,
  unit: 'seconds' | 'milliseconds',
): Decimal | null {
  const perSecond = unit === 'seconds' ? 1 : 1000;
  const isTime = typeof time === 'number' && time >= 0;
  // Reading it as a row's size applies the limits on sizes, with an error that names the row.
  return timingRow(rowNumber, '', isTime ? (time / perSecond).toFixed(9) : null).size;
}
