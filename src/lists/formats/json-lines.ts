// One job on each line, as NDJSON or JSON Lines.
import { LIMITS } from '../../limits.js';
import { type Format, inRow, type Row } from '../format.js';
import { JOB_FIELDS, jobRow } from '../json-job.js';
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
    // A broken first line gets its row's number, unless it may be the start of one long document.
    if (first === undefined)
      return declared === 'json-lines' && /^\{./.test(line.text) && (next !== undefined || start === text);
    // Bare numbers are a CSV as well, and a single line may be a whole document.
    if (typeof first !== 'object') return declared === 'json-lines' || /^[ \t]*\{"/m.test(start);
    if (next) return true;
    if (declared === 'json' || !isObject(first) || 'jobs' in first || 'durations' in first) return false;
    const fields = Object.keys(first);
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

function isJobField(field: string): boolean {
  return JOB_FIELDS.includes(field);
}
