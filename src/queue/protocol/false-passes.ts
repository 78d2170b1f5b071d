// Finds the passes that the rest of the build shows to be false. One result alone cannot show these, so they are looked
// for at the end: by a queue in its whole list, and by a fixed split of `lastcall run` in its shard.
//
// - A job wrote no report. If no job did, the report's path is probably wrong, and the exit codes have to be trusted.
//   But if others did, this job's process ended before its tests had run.
// - A job had no test to run. That is fine for a file that skips itself, but not if it is true of every job.
import type { ResultEvidence } from '../records.js';

/** Returns each job whose pass is false, with a message that says why. */
export function findFalsePasses<Job extends { state: string; evidence?: ResultEvidence | null }>(
  jobs: readonly Job[],
): [Job, string][] {
  if (jobs.every(({ evidence }) => evidence === 'no_tests'))
    return jobs.map((job) => [job, 'No test ran, in this job or in any other.']);
  // A job can be known to have no tests only from its report, if the command is meant to write one.
  if (!jobs.some(({ evidence }) => evidence === 'report' || evidence === 'no_tests')) return [];
  return jobs
    .filter(({ state, evidence }) => state === 'passed' && evidence === 'no_report')
    .map((job) => [job, NO_REPORT]);
}

export const NO_REPORT =
  'The command exited with 0 but wrote no whole report, as it does for other jobs. Its tests may not have run.';
