// The last lines of a run, which say what to do next.
import { writeFile } from 'node:fs/promises';
import { causeOf } from '../../cause.js';
import type { Failure, Verdict } from '../../queue/records.js';
import type { QueueResult } from '../../http/schemas/queues.js';
import { formatJobCount, printMessage, formatNames } from '../messages.js';
import { adviceOn } from './advice.js';
import type { Batch, JobExecutor } from './job-executor.js';
import type { WorkerClient } from './worker-client.js';

const MAX_NAMES = 10;

export function printLocalFailures(failed: Batch[]): void {
  for (const { kind, number, names } of failed)
    printMessage(
      `FAILED: ${kind.toLowerCase()} ${number}, whose output is above: ${formatNames(names, MAX_NAMES)}`,
    );
}

/** The verdict is in by now, so nothing here may fail the run. */
export async function printResult(
  worker: WorkerClient,
  svg: string | undefined,
  interrupt: AbortSignal,
): Promise<void> {
  try {
    for (const line of adviceOn(JSON.parse(await worker.result(interrupt)) as QueueResult))
      printMessage(line);
    if (svg !== undefined) await writeFile(svg, await worker.chart(interrupt));
  } catch (error) {
    printMessage(`The verdict stands, but its figures are missing: ${causeOf(error)}`);
  }
}

export function printVerdict(
  { passed, failedCount, failures }: Verdict,
  { machine, jobCount, page }: { machine: string; jobCount: number; page: string },
  executor: JobExecutor,
): void {
  const all = formatJobCount(jobCount);
  if (passed) {
    for (const { number, names } of executor.failed) {
      printMessage(
        `Lease ${number} failed here, but its jobs had passed on another machine first, and that stands. One may be flaky: ${formatNames(names, MAX_NAMES)}`,
      );
    }
    return printMessage(
      `Passed: ${all}, ${executor.passed.size || 'none'} of them on this machine now. ${page}`,
    );
  }
  for (const failure of failures)
    printMessage(
      `FAILED: ${describeFailedLease(failure, machine)}: ${formatNames(failure.jobs, MAX_NAMES, failure.jobCount)}`,
    );
  printMessage(
    `${failedCount} of ${all} did not pass, as a call fails as a whole. A rerun runs only those. ${page}`,
  );
}

function describeFailedLease({ lease, machine, lost }: Failure, thisMachine: string): string {
  const call = `lease ${lease} on machine ${machine}`;
  if (lost) return `${call}, the third to be lost with this job, which may be what kills its runner`;
  return `${call}, whose output follows "Lease ${lease}" in ${machine === thisMachine ? 'this' : 'that'} runner's log`;
}
