// What a call's report says of each job's time. It never gives a verdict, so nothing about it is an error.
import { mkdir, readFile, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { causeOf } from '../../cause.js';
import type { ReadOptions } from '../../lists/format.js';
import { type JobList, joinReadings } from '../../lists/job-list.js';
import { readListFile } from '../../lists/list-file.js';
import { entriesOf } from '../../scheduling/size-list.js';
import { printMessage, formatNames } from '../messages.js';

/** A longer time is a fault of the report. The service might refuse it, and the verdict with it. */
const MAX_SECONDS = 365 * 86_400;

/** Seconds, by name. */
export type JobTimes = Map<string, number>;

/** To be called before the command starts. What it returns reads the report afterwards. */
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

/** Compared only with itself, as a file system's clock may not be ours. */
async function fileVersion(path: string): Promise<string | null> {
  const stats = await stat(path, { bigint: true }).catch(() => null);
  return stats && [stats.ino, stats.size, stats.ctimeNs].join();
}

function parseTimes(bytes: Buffer, names: string[], options: ReadOptions): JobTimes {
  // A hint for CSV may be meant for the files of timings.
  const reading = { ...readListFile({ bytes }, options), idleHints: [] };
  const unit = reading.inMilliseconds ? 0.001 : 1;
  const times: JobTimes = new Map();
  for (const { name, size } of jobsWithTimings(joinReadings([reading], options, names)))
    if (size !== undefined && size * unit <= MAX_SECONDS) times.set(name, size * unit);
  if (times.size === 0) throw new Error('It times none of the names of this call.');
  return times;
}

/** A job with no timing has no size, rather than the estimate that a plan would give it. */
export function jobsWithTimings({ names, sizes, unsized }: JobList): { name: string; size?: number }[] {
  const estimated = new Set(unsized);
  return Array.from(entriesOf(sizes), (size, i) => ({
    name: names[i]!,
    size: estimated.has(i) ? undefined : Number(size),
  }));
}
