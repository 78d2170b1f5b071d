// What a route needs of a list beyond its jobs, done in the same thread as the reading.
import { type Static, Type } from 'typebox';
import { fingerprint } from '../../fingerprint.js';
import type { ListFile, ReadOptions } from '../../lists/format.js';
import { readJobList, type SingleList } from '../../lists/job-list.js';
import type { Task } from '../../threads/task.js';
import { compileChecker } from '../guards/validation.js';
import { Strict } from '../schemas/builders.js';
import { planFields, simulationFields } from '../schemas/job-lists.js';
import { newQueueFields } from '../schemas/queue-requests.js';

const jobs = Type.Optional(Type.Unknown());
const Settings = Type.Object({ ...simulationFields, ...planFields, ...newQueueFields });
const SETTINGS_CHECKERS = {
  batch: compileChecker(Strict({ jobs }), 'The body'),
  simulation: compileChecker(Strict({ ...simulationFields, jobs }), 'The body'),
  plan: compileChecker(Strict({ ...planFields, jobs }), 'The body'),
  queue: compileChecker(Strict({ ...newQueueFields, jobs }), 'The body'),
};

export type UploadOptions = Omit<ReadOptions, 'purpose'> & { purpose: keyof typeof SETTINGS_CHECKERS };

export interface UploadedList extends SingleList {
  /** Only those that the purpose takes. */
  settings: Static<typeof Settings>;
  /** Of a batch's sizes and names, whatever the format. */
  fingerprint: string | null;
}

export function readUploadedList({
  file,
  options,
}: {
  file: ListFile;
  options: UploadOptions;
}): UploadedList {
  // A queue takes any list that a plan does.
  const list = readJobList(file, {
    ...options,
    purpose: options.purpose === 'queue' ? 'plan' : options.purpose,
  });
  return {
    ...list,
    settings: SETTINGS_CHECKERS[options.purpose](list.settings ?? {}) as Static<typeof Settings>,
    fingerprint: options.purpose === 'batch' ? fingerprint(list.sizes, list.names) : null,
  };
}

export const READ_UPLOAD: Task<{ file: ListFile; options: UploadOptions }, UploadedList> = {
  module: 'http/uploads/upload-task.js',
  run: readUploadedList,
};
