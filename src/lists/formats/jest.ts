// Reads the reports of `jest --json` and `vitest --reporter=json`. Each test becomes a row named `file::test`, and
// each file is a suite. Times are converted from milliseconds to seconds.
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import type { Format, Row } from '../format.js';
import { tooManyJobs } from '../json.js';
import { hasList, parseReportList, objectsIn, toSeconds } from '../reports/json-report.js';

const NOT_RUN: unknown[] = ['pending', 'skipped', 'todo', 'disabled'];

/** Finds where the JSON starts, if npm or the tests printed something before it. */
const REPORT_START = /\{\s*"num(Failed|Total)Test/;

export const jest: Format = {
  title: 'the JSON of Jest or Vitest',
  recognises: (text) => hasList(text, 'testResults') && /"(numTotalTests|assertionResults)"/.test(text),
  read(text) {
    const rows: Row[] = [];
    for (const result of parseReportList(text, 'testResults', REPORT_START)) addFile(rows, result);
    return { rows };
  },
};

function addFile(
  rows: Row[],
  { name: file, startTime, endTime, assertionResults = [] }: Record<string, unknown>,
): void {
  if (typeof file !== 'string')
    throw new Refusal('invalid_row', `Row ${rows.length + 1}: each entry of testResults needs a "name".`);
  // The timestamps are large floating-point numbers, so their difference is accurate only to the microsecond.
  const isTimed = typeof startTime === 'number' && typeof endTime === 'number';
  const took = isTimed ? Number((endTime - startTime).toFixed(3)) : null;
  const suite = { name: '', size: toSeconds(rows.length + 1, took, 'milliseconds') };
  const location = { file, class: file, suite };

  const tests = objectsIn(assertionResults, 'assertionResults');
  if (rows.length + tests.length > LIMITS.listJobs) throw tooManyJobs();
  // A file that failed to load has no tests, and its start and end are equal. Its time is then unknown, and not 0.
  if (tests.length === 0)
    rows.push({ number: rows.length + 1, name: file, size: suite.size || null, ...location });
  for (const { fullName, title, duration, status } of tests) {
    const number = rows.length + 1;
    const testName = [fullName, title].find((label) => typeof label === 'string') ?? '';
    const size = toSeconds(number, duration, 'milliseconds');
    rows.push({ number, name: `${file}::${testName}`, size, skipped: NOT_RUN.includes(status), ...location });
  }
}
