import { type Static, Type } from 'typebox';
import { LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';
import { type SizeList, sizeListOf } from '../scheduling/size-list.js';
import type { Task } from '../threads/task.js';
import { fingerprint } from '../fingerprint.js';
import { Strict } from '../http/schemas/builders.js';
import { simulationFields } from '../http/schemas/job-lists.js';
import { checker } from '../http/validation.js';
import { type CsvOptions, readCsv } from './csv.js';
import { parseJson, tooManyJobs } from './json.js';
import { inRow, jobsFrom, type Row } from './rows.js';
import { decodeText } from './text.js';

export interface Upload {
  format: 'json' | 'ndjson' | 'csv';
  charset: string | undefined;
  bytes: Uint8Array;
}

export interface ListRequest extends Upload, CsvOptions {
  purpose: 'batch' | 'simulation';
}

export const SimulationSettings = Strict(simulationFields);
export type SimulationSettings = Static<typeof SimulationSettings>;

/** A checked list, in a form that is cheap to pass between threads. */
export interface JobList {
  sizes: SizeList;
  names: (string | null)[];
  endsWithLast: boolean;
  /** Of the sizes and names, whatever the format. */
  fingerprint: string;
  /** The fields beside `jobs` in a JSON body. */
  settings?: SimulationSettings;
  ignoredColumns?: string[];
}

const jobs = Type.Array(Type.Unknown());
const ENVELOPES = {
  batch: checker(Strict({ jobs }), 'The body'),
  simulation: checker(Strict({ ...simulationFields, jobs }), 'The body'),
};

export function readJobList(request: ListRequest): JobList {
  const { rows, ...rest } = readRows(request);
  const list = jobsFrom(rows);
  const sizes = sizeListOf(list);
  const names = list.map(({ name }) => name);
  return { ...rest, sizes, names, endsWithLast: list.at(-1)!.last, fingerprint: fingerprint(sizes, names) };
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
  const { jobs: list, ...settings } = ENVELOPES[request.purpose](parseJson(text));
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

export const READ_JOB_LIST: Task<ListRequest, JobList> = {
  module: 'lists/job-list.js',
  run: readJobList,
};
