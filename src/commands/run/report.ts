// Reads each job's time from the report that the test command writes (--report), such as a JUnit XML file.
//
// A report never decides whether a job passed: only the exit code does. So any problem with a report is printed as a
// note, and does not fail the run.
import { mkdir, readFile, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { causeOf } from '../../cause.js';
import type { ReadOptions } from '../../lists/format.js';
import { type JobList, combineFiles } from '../../lists/job-list.js';
import { readListFile } from '../../lists/list-file.js';
import { entriesOf } from '../../scheduling/size-list.js';
import { printMessage, formatNames } from '../messages.js';

/**
 * A job's time above this many seconds is taken for an error in the report, and dropped. If the limit is raised, the
 * service might reject such a time, and with it the request that says whether the jobs passed.
 */
const MAX_SECONDS = 365 * 86_400;

/** Each job's time in seconds, by the job's name. */
export type JobTimes = Map<string, number>;

/**
 * Call this before the test command starts. It creates the report's folder and notes any file already at `path`, so
 * that an old report is not taken for a new one. Returns a function that reads the report after the command ends.
 */
export async function prepareReport(
  path: string,
  names: string[],
  options: ReadOptions,
): Promise<() => Promise<JobTimes>> {
  await mkdir(dirname(path), { recursive: true }).catch(() => {});
  const before = await fileVersion(path);
  return async () => {
    try {
      const after = await fileVersion(path);
      if (after === null) throw new Error('It is missing. Does the command write it there?');
      if (after === before) throw new Error('It is stale, from before this call.');
      const times = parseTimes(await readFile(path), names, options);
      const untimed = names.filter((name) => !times.has(name));
      if (untimed.length > 0)
        printMessage(`The report ${path} lacks ${formatNames(untimed, 3)}. Does the command run every name?`);
      return times;
    } catch (error) {
      printMessage(`The report ${path} gave no times. ${causeOf(error)}`);
      return new Map();
    }
  };
}

/**
 * A value that changes whenever the file is written, or null if there is no file. Two such values are compared with
 * each other and never with the current time, because the file system's clock may differ from this process's.
 */
async function fileVersion(path: string): Promise<string | null> {
  const stats = await stat(path, { bigint: true }).catch(() => null);
  return stats && [stats.ino, stats.size, stats.ctimeNs].join();
}

function parseTimes(bytes: Buffer, names: string[], options: ReadOptions): JobTimes {
  // A CSV flag such as --column may be meant for the timing files, so it is no error if the report has no use for it.
  const reading = { ...readListFile({ bytes }, options), unusedHints: [] };
  const unit = reading.inMilliseconds ? 0.001 : 1;
  const times: JobTimes = new Map();
  for (const { name, size } of jobsWithTimings(combineFiles([reading], options, names)))
    if (size !== undefined && size * unit <= MAX_SECONDS) times.set(name, size * unit);
  if (times.size === 0) throw new Error('It has a time for none of the names in this call.');
  return times;
}

/** The list's jobs, each with its timing as `size`. A job with no timing gets no size, and not the list's estimate. */
export function jobsWithTimings({ names, sizes, unsized }: JobList): { name: string; size?: number }[] {
  const estimated = new Set(unsized);
  return Array.from(entriesOf(sizes), (size, i) => ({
    name: names[i]!,
    size: estimated.has(i) ? undefined : Number(size),
  }));
}
