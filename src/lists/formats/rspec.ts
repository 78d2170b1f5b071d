// Reads the report of `rspec --format json`. RSpec's other record of times, examples.txt, is read by ../csv/tools.ts.
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import type { Format, Row } from '../format.js';
import { isObject, tooManyJobs } from '../json.js';
import { hasList, objectsIn, parseReport, stringsIn, toSeconds } from '../reports/json-report.js';

/** Finds where the JSON starts, if the tests printed something before it. */
const REPORT_START = /\{\s*"(version|messages|seed|examples)"/;

export const rspec: Format = {
  title: "RSpec's JSON",
  recognises: (text) => hasList(text, 'examples') && /"(run_time|file_path|summary_line)"/.test(text),
  read(text, { withFailures }) {
    const report = parseReport(text, REPORT_START);
    const examples = objectsIn(report.examples, 'examples');
    if (examples.length > LIMITS.listJobs) throw tooManyJobs();
    const rows = examples.map((example, i) => ({
      ...rowOf(i + 1, example),
      ...(withFailures && outcomeOf(example)),
    }));
    return { rows: withFailures ? [...rows, ...errorsOutsideExamples(report.messages)] : rows };
  },
};

/** An example that calls `exit` is left with an empty status. */
function outcomeOf({ status, exception }: Record<string, unknown>): Pick<Row, 'failure' | 'isUnfinished'> {
  if (status !== 'failed') return { isUnfinished: status === '' };
  return { failure: stringsIn(isObject(exception) ? exception.message : '').join('\n') };
}

/** Errors in hooks and in loading a file are only in the report's messages. The latter name their file. */
function errorsOutsideExamples(messages: unknown): Row[] {
  return stringsIn(messages).flatMap((message, i) => {
    const match = /^\s*An error occurred (?:while loading (.*)\.\n)?/.exec(message);
    if (!match) return [];
    const [heading, file = null] = match;
    return { number: i + 1, name: file, size: null, failure: file ? message.slice(heading.length) : message };
  });
}

function rowOf(number: number, example: Record<string, unknown>): Row {
  const { id, file_path: file, line_number: line, run_time: time, status } = example;
  const timing = { number, size: toSeconds(number, time, 'seconds'), skipped: status === 'pending' };
  // Prefer the id, from which grouping.ts then takes the file. For a shared example the id names the file that runs it,
  // while `file_path` names the one that defines it.
  if (typeof id === 'string') return { ...timing, name: id };
  if (typeof file !== 'string')
    throw new Refusal('invalid_row', `Row ${number}: each entry of examples needs an "id" or a "file_path".`);
  return { ...timing, name: typeof line === 'number' ? `${file}:${line}` : file, file };
}
