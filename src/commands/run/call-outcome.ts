// Decides what one call of the test command means for each of its jobs, from its exit status and its report.
//
// A job passes only in a call that exits with 0 and whose report has no failure. The report can take a pass away, and
// can narrow down the blame for a failure, but it never gives a pass by itself:
//
// - If the report of a failed call names failed tests, their jobs fail. The other jobs may have been interrupted, so
//   they are undecided. If it names none, all the jobs fail together.
// - If the report of a passing call lacks a job, the job must run again alone. It then fails if the command writes no
//   report, or runs only other jobs of the list instead.
// - As long as no report has mentioned any job, --report may just be wrong, and the exit code is trusted.
import { constants } from 'node:os';
import { NO_REPORT } from '../../queue/protocol/false-passes.js';
import type { JobResult } from '../../queue/protocol/results.js';
import { formatNames } from '../messages.js';
import { describeExit, type ExitStatus } from './child-process.js';
import { messageOf } from './failure-message.js';
import type { Report } from './report.js';
import { FRAMEWORKS } from './workers/frameworks.js';

export interface FinishedCall {
  command: string[];
  names: string[];
  /** `stopped` means that it ran out of time. */
  exit: ExitStatus;
  /** Null without --report. */
  report: Report | null;
  /** Whether this report or an earlier one has mentioned a job of the list. */
  reportsWork: boolean;
}

/**
 * A job's result, or why it has none:
 * - `unreported`: the call passed, but its report does not show that the job ran.
 * - `unconfirmed`: the job's tests passed, but another job failed the call.
 * - `not reached`: another job failed the call, and this one is not in the report.
 * - `out of time`: the call ran past --timeout with several jobs.
 * - `killed`: something outside ended the call.
 */
export type JobOutcome = JobResult | 'unreported' | 'unconfirmed' | 'not reached' | 'out of time' | 'killed';

/** The signals with which a host or a user ends a process. Others, such as SIGSEGV, are crashes of the job's own. */
const OUTSIDE_SIGNALS = ['SIGHUP', 'SIGINT', 'SIGKILL', 'SIGTERM'] as const;

/** pytest exits with this code if it found no test, as in a file that skips itself on import. */
const PYTEST_FOUND_NO_TESTS = 5;
/** pytest answers SIGINT with this exit code. It does the same for a file that fails to load, but reports that. */
const PYTEST_INTERRUPTED = 2;

/** Returns an outcome for each name, in order. */
export function outcomesOf(call: FinishedCall): JobOutcome[] {
  const { names, exit, report } = call;
  const failures = report?.state === 'read' ? report.failures : [];
  if (failures.length === 0) {
    if (exit === 'stopped' && names.length > 1) return names.map(() => 'out of time');
    if (wasKilled(call)) return names.map(() => 'killed');
    if (exit === 0 || foundNoTests(call)) return names.map((name) => outcomeAfterSuccess(name, call));
  }

  const jobs = report?.state === 'read' ? report.jobs : undefined;
  const hasCulprit = names.some((name) => jobs?.get(name)?.failures.length);
  const sharedMessage = messageOf([`${describeExit(exit)}.`, ...failures]);
  return names.map((name): JobOutcome => {
    const job = jobs?.get(name);
    const failed = { name, passed: false, seconds: job?.seconds };
    if (!hasCulprit) return { ...failed, message: sharedMessage };
    if (!job) return 'not reached';
    if (job.failures.length === 0) return 'unconfirmed';
    return { ...failed, message: messageOf(job.failures), ...(job.hasPassedTest && { evidence: 'report' }) };
  });
}

function outcomeAfterSuccess(name: string, call: FinishedCall): JobOutcome {
  const { names, exit, report, reportsWork } = call;
  const isAlone = names.length === 1;
  const fail = (message: string): JobResult => ({ name, passed: false, message });
  const pass: JobResult = { name, passed: true, ...(exit !== 0 && { evidence: 'no_tests' }) };

  if (report?.state === 'read' && report.isCutShort)
    return isAlone
      ? fail('A test ended the process with exit code 0, so the tests after it did not run.')
      : 'unreported';
  const job = report?.state === 'read' ? report.jobs.get(name) : undefined;
  if (job) return { evidence: 'report', ...pass, seconds: job.seconds };

  if (isPytest(call) && /^[^:]*\[/.test(name))
    return fail(
      'pytest takes the [ in this path for the start of parameters, so it did not run this file. Rename it.',
    );
  if (!report) return pass;
  if (report.state === 'unreadable') return reportsWork && !isAlone ? 'unreported' : pass;
  if (report.state !== 'read') {
    if (!isAlone) return 'unreported';
    return reportsWork ? fail(NO_REPORT) : { ...pass, evidence: 'no_report' };
  }
  if (!isAlone) return reportsWork || !report.hasUnlistedTests ? 'unreported' : pass;
  const ranOthers = report.otherJobs.length > 0 && !report.hasUnlistedTests;
  return ranOthers
    ? fail(`The command did not run this name. It ran ${formatNames(report.otherJobs, 1)} instead.`)
    : pass;
}

/** A shell or a wrapper such as npx passes a signal on as the exit code 128 + its number. */
function wasKilled({ exit, report }: FinishedCall): boolean {
  if (exit === PYTEST_INTERRUPTED && report?.state === 'read' && report.isFromPytest) return true;
  return OUTSIDE_SIGNALS.some((signal) => exit === signal || exit === 128 + constants.signals[signal]);
}

/**
 * Whether the call failed only for lack of tests. Programs other than pytest exit with 5 for other reasons: Mocha's code
 * is the number of failed tests.
 */
function foundNoTests(call: FinishedCall): boolean {
  const { exit, report } = call;
  const isReportEmpty = report?.state === 'read' && !report.hasRunTests;
  return exit === PYTEST_FOUND_NO_TESTS && isPytest(call) && (report === null || isReportEmpty);
}

/** Whether pytest ran the call. A mention inside a script does not count, since the exit code may be another program's. */
function isPytest({ command, report }: FinishedCall): boolean {
  const isNamed = command.some((word) => FRAMEWORKS.pytest!.program.test(word));
  return isNamed || (report?.state === 'read' && report.isFromPytest);
}
