// Reads a JSON document of one of these shapes:
//
//   [4, {"name": "lint", "size": 2}]                     a list of jobs
//   {"jobs": [4, 2], "speedRatio": 1.5}                  a request, with settings beside the jobs
//   {"a.py::adds": 1.5}                                  a map from name to time (pytest-split, Knapsack)
//   {"durations": [{"spec": "a.js", "duration": 900}]}   cypress-split's timings, in milliseconds
import { LIMITS } from '../../limits.js';
import { quote, Refusal } from '../../refusal.js';
import {
  type Format,
  isRunByName,
  type ParsedList,
  type ReadOptions,
  type Row,
  UnknownFormat,
} from '../format.js';
import { JOB_FIELDS, jobRow, timingRow, wrongType } from '../json-job.js';
import { describeValue, entriesInOrder, isObject, parseJson, tooManyJobs, tryJson } from '../json.js';
import { linesOf, sampleOf } from '../lines.js';

/** An object with one of these fields is a request that lacks its `jobs`, and must not be read as a map of names. */
const REQUEST_FIELDS = [
  'objective',
  'speedRatio',
  'machines',
  'speeds',
  'maxRatio',
  'largestLast',
  'timeLimitMs',
  'effort',
  'machine',
];

/** An object with this field is a single job, whatever else it has, and must not be read as a map of names either. */
const SIZE_FIELD = /^(size|duration)$/i;

/**
 * Matches the start of a JSON object or array. A bracket alone is not enough, since a CSV's title may start with one.
 */
const JSON_START = /^\s*(\{\s*["}]|\[\s*([[\]{"]|-?\d[\d.]*(e[+-]?\d+)?\s*[,\]]))/i;

export const json: Format = {
  title: 'JSON (a list of jobs, or the timings of pytest-split, Knapsack or cypress-split)',
  recognises(text, _options, declared) {
    const start = sampleOf(text);
    const [first, second] = linesOf(start);
    // Two lines that are each valid JSON are NDJSON.
    if ([first, second].every((line) => line && tryJson(line.text) !== undefined)) return false;
    return JSON_START.test(start) || (declared === 'json' && tryJson(start) !== undefined);
  },
  read(text, options) {
    const body = parseJson(text);
    if (Array.isArray(body)) return { rows: jobRows(body, options) };
    if (!isObject(body)) throw wrongType('The list', 'object or array', body);
    if (Array.isArray(body.durations) && !('jobs' in body))
      return { rows: rowsOf(body.durations, specRow), inMilliseconds: true };
    return 'jobs' in body ? readRequest(body, options) : { rows: mapRows(body, text) };
  },
};

function rowsOf<Item>(items: Item[], rowOf: (number: number, item: Item) => Row): Row[] {
  if (items.length > LIMITS.listJobs) throw tooManyJobs();
  return items.map((item, i) => rowOf(i + 1, item));
}

function jobRows(jobs: unknown[], options: ReadOptions): Row[] {
  return rowsOf(jobs, (number, job) => jobRow(number, job, options));
}

function readRequest({ jobs, ...settings }: Record<string, unknown>, options: ReadOptions): ParsedList {
  // Parsing can reorder the keys of an object, so `jobs` may be a map only where order does not matter.
  if (isObject(jobs) && isRunByName(options))
    return { rows: jobRows(Object.entries(jobs), options), settings };
  if (!Array.isArray(jobs)) throw wrongType('jobs', 'array', jobs);
  return { rows: jobRows(jobs, options), settings };
}

function specRow(number: number, entry: unknown): Row {
  const { spec, duration } = isObject(entry) ? entry : {};
  if (typeof spec === 'string') return timingRow(number, spec, duration);
  throw new Refusal('invalid_row', `Row ${number}: each entry of durations needs a "spec" and a "duration".`);
}

const isTime = (value: unknown): boolean =>
  typeof value === 'string' ? /^[+-]?\.?\d/.test(value) : typeof value === 'number' || value === null;

function mapRows(map: Record<string, unknown>, text: string): Row[] {
  const lacksJobs = 'The JSON lacks the field "jobs"';
  const names = Object.keys(map);
  const isOneJob = names.length > 0 && names.every((name) => JOB_FIELDS.includes(name));
  const field = isOneJob
    ? names[0]
    : names.find((name) => REQUEST_FIELDS.includes(name) || SIZE_FIELD.test(name));
  if (field !== undefined) {
    throw new Refusal(
      'invalid_field',
      `${lacksJobs}. If ${quote(field)} is a job's name, give the jobs as a list of [name, size].`,
    );
  }
  const nonTime = names.find((name) => !isTime(map[name]));
  if (nonTime !== undefined) {
    throw new UnknownFormat(
      'invalid_field',
      `${lacksJobs}. It is not a map from names to sizes either, since ${quote(nonTime)} is ${describeValue(map[nonTime])}.`,
    );
  }
  return rowsOf(entriesInOrder(text), (number, [name, time]) => timingRow(number, name, time));
}
