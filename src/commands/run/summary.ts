// The last lines of a run, which say what to do next.
import { writeFile } from 'node:fs/promises';
import { causeOf } from '../../cause.js';
import type { Failure, Verdict } from '../../queue/records.js';
import type { QueueResult } from '../../http/schemas/queues.js';
import { countJobs, say, someOf } from '../messages.js';
import { adviceOn } from './advice.js';
import type { Call, Calls } from './job-executor.js';
import type { Worker } from './worker-client.js';

const MAX_NAMES = 10;

export function sayOwnFailures(failed: Call[]): void {
  for (const { kind, number, names } of failed)
    say(`FAILED: ${kind.toLowerCase()} ${number}, whose output is above: ${someOf(names, MAX_NAMES)}`);
}

/** The verdict is in by now, so nothing here may fail the run. */
export async function sayResult(
  worker: Worker,
  svg: string | undefined,
  interrupt: AbortSignal,
): Promise<void> {
  try {
    for (const line of adviceOn(JSON.parse(await worker.result(interrupt)) as QueueResult)) say(line);
    if (svg !== undefined) await writeFile(svg, await worker.chart(interrupt));
  } catch (error) {
    say(`The verdict stands, but its figures are missing: ${causeOf(error)}`);
  }
}

export function sayVerdict(
  { passed, failedCount, failures }: Verdict,
  { machine, jobCount, page }: { machine: string; jobCount: number; page: string },
  calls: Calls,
): void {
  const all = countJobs(jobCount);
  if (passed) {
    for (const { number, names } of calls.failed) {
      say(
        `Lease ${number} failed here, but its jobs had passed on another machine first, and that stands. One may be flaky: ${someOf(names, MAX_NAMES)}`,
      );
    }
    return say(`Passed: ${all}, ${calls.passed.size || 'none'} of them on this machine now. ${page}`);
  }
  for (const failure of failures)
    say(`FAILED: ${whereOf(failure, machine)}: ${someOf(failure.jobs, MAX_NAMES, failure.jobCount)}`);
  say(`${failedCount} of ${all} did not pass, as a call fails as a whole. A rerun runs only those. ${page}`);
}

function whereOf({ lease, machine, lost }: Failure, here: string): string {
  const call = `lease ${lease} on machine ${machine}`;
  if (lost) return `${call}, the third to be lost with this job, which may be what kills its runner`;
  return `${call}, whose output follows "Lease ${lease}" in ${machine === here ? 'this' : 'that'} runner's log`;
}
