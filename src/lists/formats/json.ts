// One JSON document: a list of jobs, bare or as `jobs`; a map from name to time; or cypress-split's timings.
import { LIMITS } from '../../limits.js';
import { quote, Refusal } from '../../refusal.js';
import { type Format, type ParsedList, type ReadOptions, type Row, UnknownFormat } from '../format.js';
import { JOB_FIELDS, jobRow, timingRow, wrongType } from '../json-job.js';
import { describeValue, entriesInOrder, isObject, parseJson, tooManyJobs, tryJson } from '../json.js';
import { linesOf, sampleOf } from '../lines.js';

/** An object with one of these is a request that forgot its jobs, and no map of names. */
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

/** Nor is one job, whatever other fields it has. */
const SIZE_FIELD = /^(size|duration)$/i;

/** More than the bracket, with which the title of a CSV may start too. */
const JSON_START = /^\s*(\{\s*["}]|\[\s*([[\]{"]|-?\d[\d.]*(e[+-]?\d+)?\s*[,\]]))/i;

export const json: Format = {
  title: 'JSON (a list of jobs, or the timings of pytest-split, Knapsack or cypress-split)',
  recognises(text, _options, declared) {
    const start = sampleOf(text);
    const [first, second] = linesOf(start);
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
  // A parsed map has lost its order, which only a plan can do without.
  if (isObject(jobs) && options.purpose === 'plan')
    return { rows: jobRows(Object.entries(jobs), options), settings };
  if (!Array.isArray(jobs)) throw wrongType('jobs', 'array', jobs);
  return { rows: jobRows(jobs, options), settings };
}

function specRow(number: number, entry: unknown): Row {
  const { spec, duration } = isObject(entry) ? entry : {};
  if (typeof spec === 'string') return timingRow(number, spec, duration);
  throw new Refusal('invalid_row', `Row ${number}: each of durations needs a "spec" and a "duration".`);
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
      `${lacksJobs}, and is no map from names to sizes, since ${quote(nonTime)} is ${describeValue(map[nonTime])}.`,
    );
  }
  return rowsOf(entriesInOrder(text), (number, [name, time]) => timingRow(number, name, time));
}
