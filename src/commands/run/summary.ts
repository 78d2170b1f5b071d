// Prints the last lines of `lastcall run`: the statistics, the verdict, and where to find the output of failed jobs. A
// lease is a batch of jobs that a queue assigned to one machine.
import { writeFile } from 'node:fs/promises';
import { causeOf } from '../../cause.js';
import type { Failure, Verdict } from '../../queue/records.js';
import type { QueueResult } from '../../http/schemas/queues.js';
import { formatJobCount, printMessage, formatNames } from '../messages.js';
import { adviceOn } from './advice.js';
import type { Batch, JobExecutor } from './job-executor.js';
import type { WorkerClient } from './worker-client.js';

/** How many job names one line lists. If it is raised, the lines get longer. */
const MAX_NAMES = 10;

/** Lists the batches that failed on this machine. */
export function printLocalFailures(failed: Batch[]): void {
  for (const { kind, number, names } of failed)
    printMessage(
      `FAILED: ${kind.toLowerCase()} ${number}, whose output is above: ${formatNames(names, MAX_NAMES)}`,
    );
}

/**
 * Prints the statistics of the finished queue, and saves its chart if `svg` names a file. The verdict is already known,
 * so an error here is only printed, and does not change the exit code.
 */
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
    printMessage(`The verdict stands, but the statistics or the chart are missing: ${causeOf(error)}`);
  }
}

/** Prints whether the whole queue passed. `page` is the address of the queue's web page. */
export function printVerdict(
  { passed, failedCount, failures }: Verdict,
  { machine, jobCount, page }: { machine: string; jobCount: number; page: string },
  executor: JobExecutor,
): void {
  const all = formatJobCount(jobCount);
  if (passed) {
    for (const { number, names } of executor.failed) {
      printMessage(
        `Lease ${number} failed here, but its jobs had already passed on another machine, and the first result counts. One may be flaky: ${formatNames(names, MAX_NAMES)}`,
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
    `${failedCount} of ${all} did not pass (when a call fails, all of its jobs fail). A rerun runs only those. ${page}`,
  );
}

function describeFailedLease({ lease, machine, lost }: Failure, thisMachine: string): string {
  const call = `lease ${lease} on machine ${machine}`;
  if (lost)
    return `${call}, which was lost. This job has been in three lost leases, so it may be what kills its runner`;
  return `${call}, whose output follows "Lease ${lease}" in ${machine === thisMachine ? 'this' : 'that'} runner's log`;
}
