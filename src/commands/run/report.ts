// Reads the report that the test command writes (--report), such as a JUnit XML file, and works out what it says about
// each job of the call: whether it ran, how long it took, and which of its tests failed. call-outcome.ts draws the
// conclusions.
import { mkdir, readFile, rename, stat, writeFile } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { causeOf } from '../../cause.js';
import type { ReadOptions, Row } from '../../lists/format.js';
import { groupBy } from '../../lists/group-by.js';
import { type JobList, combineFiles } from '../../lists/job-list.js';
import { type ParsedFile, readListFile } from '../../lists/list-file.js';
import { assignRows } from '../../lists/matching/assign-rows.js';
import { Refusal } from '../../refusal.js';
import { entriesOf } from '../../scheduling/size-list.js';
import { describeFailure } from './failure-message.js';

/**
 * A job's time above this many seconds is taken for an error in the report, and dropped. If the limit is raised, the
 * service might reject such a time, and with it the request that says whether the jobs passed.
 */
export const MAX_JOB_SECONDS = 365 * 86_400;

export type Report =
  /** `missing` means that the command left no whole report, and `unreadable` that a whole one could not be parsed. */
  | { state: 'missing' | 'unreadable'; problem: string }
  | {
      state: 'read';
      /** The jobs of the call that the report mentions. */
      jobs: Map<string, ReportedJob>;
      /** The names that the report mentions from the list, but not from this call. */
      otherJobs: string[];
      /** Whether it has tests that belong to no name of the list. */
      hasUnlistedTests: boolean;
      /** A line for each failed test, whichever job it belongs to. */
      failures: string[];
      /** Whether any test ran, and was not skipped. */
      hasRunTests: boolean;
      /** Whether a test started and never finished. */
      isCutShort: boolean;
      isFromPytest: boolean;
    };

export interface ReportedJob {
  seconds?: number;
  /** A line for each of its failed tests, with the start of the error. */
  failures: string[];
  hasPassedTest: boolean;
}

export interface ReportRequest {
  path: string;
  /** The names in this call, and those in the whole list. */
  names: string[];
  listedNames: string[];
  options: ReadOptions;
  /** If this is given and a report is already at `path`, that one is kept, and the new one gets this id in its name. */
  asideId?: string;
}

/**
 * Call this before the test command starts. It creates the report's folder and notes any file already at `path`, so
 * that an old report is not taken for a new one. Returns a function that reads the report after the command ends.
 */
export async function prepareReport(
  request: ReportRequest,
): Promise<(exitedWithZero: boolean) => Promise<Report>> {
  const { path, asideId } = request;
  await mkdir(dirname(path), { recursive: true }).catch(() => {});
  const before = await fileVersion(path);
  const earlier = asideId === undefined ? null : await readFile(path).catch(() => null);
  return async (exitedWithZero) => {
    const after = await fileVersion(path);
    if (after === null)
      return { state: 'missing', problem: 'It is missing. Does the command write it there?' };
    if (after === before) return { state: 'missing', problem: 'It is stale, from before this call.' };
    let bytes = Buffer.alloc(0);
    try {
      bytes = await readFile(path);
      if (earlier?.length) {
        const extension = extname(path);
        await rename(path, `${path.slice(0, path.length - extension.length)}.${asideId}${extension}`);
        await writeFile(path, earlier);
      }
      if (!/\S/.test(bytes.toString('latin1'))) return { state: 'missing', problem: 'It is empty.' };
      return parseReport(bytes, request, exitedWithZero);
    } catch (error) {
      return { state: isWhole(bytes) ? 'unreadable' : 'missing', problem: causeOf(error) };
    }
  };
}

/** Whether a file that could not be parsed ends as a report in XML or JSON does, and so is not cut off or other output. */
function isWhole(bytes: Buffer): boolean {
  const text = bytes.toString('latin1').trim();
  return /<\/(testsuites?|TestRun)>$/.test(text) || (text.includes('{') && /}\s*]?$/.test(text));
}

/**
 * A value that changes whenever the file is written, or null if there is no file. Two such values are compared with
 * each other and never with the current time, because the file system's clock may differ from this process's.
 */
async function fileVersion(path: string): Promise<string | null> {
  const stats = await stat(path, { bigint: true }).catch(() => null);
  return stats && [stats.ino, stats.size, stats.ctimeNs].join();
}

function parseReport(bytes: Buffer, request: ReportRequest, exitedWithZero: boolean): Report {
  const file = readListFile({ bytes }, { ...request.options, withFailures: true });
  const failuresIn = (rows: Row[]): string[] =>
    describeFailures(exitedWithZero ? withoutRetried(rows) : rows);
  const owners = ownersOf(file.rows, request);
  const rowsByJob = groupBy(file.rows, (_, i) => owners[i] ?? null);
  const times = timesIn(file, request);

  const jobs = new Map<string, ReportedJob>();
  for (const name of request.names) {
    const rows = rowsByJob.get(name);
    if (rows)
      jobs.set(name, {
        seconds: times.get(name),
        failures: failuresIn(rows),
        hasPassedTest: rows.some(hasPassed),
      });
  }
  return {
    state: 'read',
    jobs,
    otherJobs: [...rowsByJob.keys()].filter((name): name is string => name !== null && !jobs.has(name)),
    hasUnlistedTests: rowsByJob.has(null),
    failures: failuresIn(file.rows),
    hasRunTests: file.rows.some(({ skipped, isEmptySuite }) => !skipped && !isEmptySuite),
    isCutShort: file.rows.some(({ isUnfinished }) => isUnfinished),
    isFromPytest: file.isFromPytest ?? false,
  };
}

/**
 * The listed name that each row belongs to, or null. Matching tolerates different spellings, so among the call's names
 * alone, the tests of `b/a/x.py` could be taken for those of `a/x.py`. A row therefore goes to a name outside the call
 * if that fits it better, unless that name is part of the call's own, as a file is part of a folder.
 */
function ownersOf(rows: Row[], { names, listedNames }: ReportRequest): (string | null)[] {
  const inCall = assignRows([rows], names);
  const owners = inCall.parts.map(({ job }) => job);
  if (inCall.isExact && !owners.includes(null)) return owners;
  return assignRows([rows], listedNames).parts.map(({ job }, i) => {
    const own = owners[i] ?? null;
    const isPartOfOwn =
      own !== null && job?.startsWith(own) && /\W/.test(job.slice(own.length - 1, own.length + 1));
    return job === null || isPartOfOwn ? own : job;
  });
}

const hasPassed = ({ failure, skipped, isEmptySuite, isUnfinished }: Row): boolean =>
  failure === undefined && !skipped && !isEmptySuite && !isUnfinished;

/**
 * Some frameworks retry a test themselves and list each run, so a failure is dropped if the same test passes later. Two
 * tests can also share a name, so this is done only if the exit code agrees.
 */
function withoutRetried(rows: Row[]): Row[] {
  const lastPass = new Map(rows.flatMap((row, i) => (hasPassed(row) ? [[row.name, i] as const] : [])));
  return rows.filter(({ name }, i) => i >= (lastPass.get(name) ?? 0));
}

function describeFailures(rows: Row[]): string[] {
  return rows.flatMap(({ name, failure }) => (failure === undefined ? [] : describeFailure(name, failure)));
}

/** Each job's time in seconds. Times that cannot be worked out are left out, since the verdict does not need them. */
function timesIn(file: ParsedFile, { names, options }: ReportRequest): Map<string, number> {
  const unit = file.inMilliseconds ? 0.001 : 1;
  const times = new Map<string, number>();
  try {
    // A CSV flag such as --column may be meant for the timing files, so it is no error if the report has no use for it.
    const list = combineFiles([{ ...file, unusedHints: [] }], options, names);
    for (const { name, size } of jobsWithTimings(list))
      if (size !== undefined && size * unit <= MAX_JOB_SECONDS) times.set(name, size * unit);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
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
