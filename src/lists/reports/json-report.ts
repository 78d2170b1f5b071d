// A test runner's own JSON. On standard output, it lies between whatever npm and the tests print.
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import type { Decimal } from '../../scheduling/decimal.js';
import { timingRow } from '../json-job.js';
import { isObject, type JsonLimits, parseJson } from '../json.js';

/** A test has a dozen fields, and a failure holds the values that were compared. */
const REPORT_LIMITS: JsonLimits = {
  depth: 200,
  commas: 25 * LIMITS.listJobs,
  tooLarge: () =>
    new Refusal('too_large', 'The report has too many values. Record it without coverage, or in parts.'),
};

/** Whether the text has an object with a list under `field`. That may come after any amount of other things. */
export function hasList(text: string, field: string): boolean {
  return (
    !/^\s*(<|\[\s*[[{"])/.test(text) && new RegExp(`[{,]\\s*"${field}"\\s*:\\s*\\[\\s*[{\\]]`).test(text)
  );
}

/** The objects under `field` of the report, which starts at `opening`, or else at the first brace. */
export function parseReportList(text: string, field: string, opening: RegExp): Record<string, unknown>[] {
  const found = text.search(opening);
  const start = found < 0 || /^\s*\{\s*"/.test(text) ? text.indexOf('{') : found;
  const report = parseJson(text.slice(start, text.lastIndexOf('}') + 1), REPORT_LIMITS);
  return objectsIn(isObject(report) ? report[field] : undefined, field);
}

export function objectsIn(list: unknown, field: string): Record<string, unknown>[] {
  if (Array.isArray(list) && list.every(isObject)) return list;
  throw new Refusal('invalid_field', `The report's ${field} must be a list of objects.`);
}

/** To the nanosecond, beyond which a double holds only noise. Null if it is no time. */
export function toSeconds(number: number, time: unknown, perSecond: 1 | 1000): Decimal | null {
  const isTime = typeof time === 'number' && time >= 0;
  return timingRow(number, '', isTime ? (time / perSecond).toFixed(9) : null).size;
}
