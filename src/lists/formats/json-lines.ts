// Reads NDJSON (JSON Lines), which has one job on each line. Most of the work is to tell it from a JSON document and
// from a CSV of bare numbers.
import { LIMITS } from '../../limits.js';
import { type Format, inRow, type Row } from '../format.js';
import { jobFieldsFor, jobRow } from '../json-job.js';
import { isObject, parseJson, tooManyJobs, tryJson } from '../json.js';
import { linesOf, sampleOf } from '../lines.js';
import { goTest } from './go-test.js';

export const jsonLines: Format = {
  title: 'NDJSON',
  recognises(text, options, declared) {
    const start = sampleOf(text);
    const [line, next] = linesOf(start);
    if (!line || goTest.recognises(text, options)) return false;
    const first = tryJson(line.text);
    // If NDJSON was declared, accept a broken first line, so that the error names its row. But a line that fills the
    // whole sample may be the start of one long JSON document.
    if (first === undefined)
      return declared === 'json-lines' && /^\{./.test(line.text) && (next !== undefined || start === text);
    // Lines of bare numbers are also a valid CSV, so they need a declaration or a later line with an object.
    if (typeof first !== 'object') return declared === 'json-lines' || /^[ \t]*\{"/m.test(start);
    if (next) return true;
    // The text has a single line, which could be one job or a whole JSON document.
    if (declared === 'json' || !isObject(first) || 'jobs' in first || 'durations' in first) return false;
    const fields = Object.keys(first);
    const isJobField = (field: string): boolean => jobFieldsFor(options).includes(field);
    if (declared === 'json-lines') return fields.length <= 1 || fields.some(isJobField);
    return 'name' in first && fields.every(isJobField);
  },
  read(text, options) {
    const rows: Row[] = [];
    for (const { number, text: line } of linesOf(text)) {
      if (rows.length === LIMITS.listJobs) throw tooManyJobs();
      const job = inRow(number, () => parseJson(line));
      rows.push(jobRow(number, job, options));
    }
    return { rows };
  },
};
