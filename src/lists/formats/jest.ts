// Reads the reports of `jest --json` and `vitest --reporter=json`. Each test becomes a row named `file::test`, and
// each file is a suite. Times are converted from milliseconds to seconds.
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import type { Format, ReadOptions, Row } from '../format.js';
import { tooManyJobs } from '../json.js';
import { hasList, objectsIn, parseReport, stringsIn, toSeconds } from '../reports/json-report.js';

const NOT_RUN: unknown[] = ['pending', 'skipped', 'todo', 'disabled'];

/** Finds where the JSON starts, if npm or the tests printed something before it. */
const REPORT_START = /\{\s*"num(Failed|Total)Test/;

export const jest: Format = {
  title: 'the JSON of Jest or Vitest',
  recognises: (text) => hasList(text, 'testResults') && /"(numTotalTests|assertionResults)"/.test(text),
  read(text, options) {
    const rows: Row[] = [];
    for (const result of objectsIn(parseReport(text, REPORT_START).testResults, 'testResults'))
      addFile(rows, result, options);
    return { rows };
  },
};

function addFile(
  rows: Row[],
  {
    name: file,
    startTime,
    endTime,
    assertionResults = [],
    status: fileStatus,
    message,
  }: Record<string, unknown>,
  { withFailures }: ReadOptions,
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
  const fileRow = { number: rows.length + 1, name: file, size: suite.size || null, ...location };
  // A file can also fail outside its tests, in a hook.
  if (withFailures && fileStatus === 'failed' && !tests.some(({ status }) => status === 'failed'))
    rows.push({ ...fileRow, size: null, failure: stringsIn(message).join('\n') });
  else if (tests.length === 0) rows.push(fileRow);
  for (const { fullName, title, duration, status, failureMessages } of tests) {
    const number = rows.length + 1;
    const testName = [fullName, title].find((label) => typeof label === 'string') ?? '';
    const size = toSeconds(number, duration, 'milliseconds');
    const failure = withFailures && status === 'failed' ? stringsIn(failureMessages).join('\n') : undefined;
    rows.push({
      number,
      name: `${file}::${testName}`,
      size,
      skipped: NOT_RUN.includes(status),
      failure,
      ...location,
    });
  }
}
