// The task that parses an uploaded job list. It also validates the settings that a JSON body gives beside its jobs,
// and fingerprints a batch. Each of these steps could block the event loop on a large body, so they form one task,
// which uploads.ts sends to a worker thread.
import { type Static, Type } from 'typebox';
import { fingerprint } from '../../fingerprint.js';
import type { ListFile, ReadOptions } from '../../lists/format.js';
import { readJobList, type SingleList } from '../../lists/job-list.js';
import type { Task } from '../../threads/task.js';
import { compileChecker } from '../guards/validation.js';
import { Strict } from '../schemas/builders.js';
import { planFields, simulationFields } from '../schemas/job-lists.js';
import { newQueueFields } from '../schemas/queue-requests.js';

// The parser checks the jobs. The field is listed here so that the error for an unknown field names it as allowed.
const jobs = Type.Optional(Type.Unknown());
const Settings = Type.Object({ ...simulationFields, ...planFields, ...newQueueFields });

/** For each purpose of an upload, the check of the settings that its body may hold. */
const SETTINGS_CHECKERS = {
  batch: compileChecker(Strict({ jobs }), 'The body'),
  simulation: compileChecker(Strict({ ...simulationFields, jobs }), 'The body'),
  plan: compileChecker(Strict({ ...planFields, jobs }), 'The body'),
  queue: compileChecker(Strict({ ...newQueueFields, jobs }), 'The body'),
};

export interface UploadedList extends SingleList {
  /** The body's other fields. Only those that the upload's purpose allows can be present. */
  settings: Static<typeof Settings>;
  /** For a batch, a hash of its sizes, names and pins, which is the same in every format. Otherwise null. */
  fingerprint: string | null;
}

export function readUploadedList({ file, options }: { file: ListFile; options: ReadOptions }): UploadedList {
  const list = readJobList(file, options);
  return {
    ...list,
    settings: SETTINGS_CHECKERS[options.purpose](list.settings ?? {}) as Static<typeof Settings>,
    fingerprint: options.purpose === 'batch' ? fingerprintOf(list) : null,
  };
}

/** Fingerprints are stored, and must match across releases. So a list without pins adds nothing for them. */
function fingerprintOf({ sizes, names, pins }: SingleList): string {
  return fingerprint(sizes, names, ...pins);
}

export const READ_UPLOAD_TASK: Task<{ file: ListFile; options: ReadOptions }, UploadedList> = {
  module: 'http/uploads/upload-task.js',
  run: readUploadedList,
};
