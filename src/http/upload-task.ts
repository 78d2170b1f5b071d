// What a route needs of a list beyond its jobs, done in the same thread as the reading.
import { type Static, Type } from 'typebox';
import { fingerprint } from '../fingerprint.js';
import { type JobList, type ListRequest, readJobList } from '../lists/job-list.js';
import type { Task } from '../threads/task.js';
import { Strict } from './schemas/builders.js';
import { simulationFields } from './schemas/job-lists.js';
import { checker } from './validation.js';

const SimulationSettings = Strict(simulationFields);
export type SimulationSettings = Static<typeof SimulationSettings>;

const jobs = Type.Optional(Type.Unknown());
const SETTINGS = {
  batch: checker(Strict({ jobs }), 'The body'),
  simulation: checker(Strict({ ...simulationFields, jobs }), 'The body'),
};

export interface UploadRequest extends ListRequest {
  purpose: keyof typeof SETTINGS;
}

export interface UploadedList extends JobList {
  settings: SimulationSettings;
  /** Of the sizes and names, whatever the format. */
  fingerprint: string;
}

export function readUploadedList(request: UploadRequest): UploadedList {
  const list = readJobList(request);
  const settings = SETTINGS[request.purpose](list.settings ?? {}) as SimulationSettings;
  return { ...list, settings, fingerprint: fingerprint(list.sizes, list.names) };
}

export const READ_UPLOAD: Task<UploadRequest, UploadedList> = {
  module: 'http/upload-task.js',
  run: readUploadedList,
};
