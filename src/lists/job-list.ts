import { LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';
import { type SizeList, sizeListOf } from '../scheduling/size-list.js';
import { type CsvOptions, readCsv } from './formats/csv.js';
import { describe, isObject, parseJson, tooManyJobs } from './json.js';
import { inRow, jobsFrom, type Row } from './rows.js';
import { decodeText } from './text.js';

export interface Upload {
  format: 'json' | 'ndjson' | 'csv';
  charset: string | undefined;
  bytes: Uint8Array;
}

export type ListRequest = Upload & CsvOptions;

/** A checked list, in a form that is cheap to pass between threads. */
export interface JobList {
  sizes: SizeList;
  names: (string | null)[];
  endsWithLast: boolean;
  /** The fields beside `jobs` in a JSON body. */
  settings?: Record<string, unknown>;
  ignoredColumns?: string[];
}

export function readJobList(request: ListRequest): JobList {
  const { rows, ...rest } = readRows(request);
  const list = jobsFrom(rows);
  const sizes = sizeListOf(list);
  const names = list.map(({ name }) => name);
  return { ...rest, sizes, names, endsWithLast: list.at(-1)!.last };
}

function readRows(request: ListRequest): Pick<JobList, 'settings' | 'ignoredColumns'> & { rows: Row[] } {
  const bytes = Buffer.from(request.bytes.buffer, request.bytes.byteOffset, request.bytes.length);
  if (request.format === 'csv') return readCsv(decodeText(bytes, request.charset), request);
  if (request.column !== undefined || request.decimal !== undefined) {
    throw new Refusal(
      'invalid_field',
      'column and decimal apply only to text/csv. Remove them from the query.',
    );
  }
  const text = decodeText(bytes, 'utf-8');
  if (request.format === 'ndjson') return { rows: readLines(text) };
  const body = parseJson(text);
  if (!isObject(body))
    throw new Refusal('invalid_field', `The body must be of type object, but is ${describe(body)}.`);
  const { jobs: list, ...settings } = body;
  if (list === undefined) throw new Refusal('invalid_field', 'The body lacks the field "jobs".');
  if (!Array.isArray(list))
    throw new Refusal('invalid_field', `jobs must be of type array, but is ${describe(list)}.`);
  return { settings, rows: list.map((job, i) => ({ number: i + 1, job })) };
}

function readLines(text: string): Row[] {
  const rows: Row[] = [];
  for (let start = 0, end = 0, number = 1; start < text.length; start = end + 1, number++) {
    end = text.indexOf('\n', start);
    if (end < 0) end = text.length;
    const line = text.slice(start, end).trim();
    if (line === '') continue;
    if (rows.length === LIMITS.listJobs) throw tooManyJobs();
    rows.push({ number, job: inRow(number, () => parseJson(line)) });
  }
  return rows;
}
