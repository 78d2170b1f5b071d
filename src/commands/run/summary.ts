// Prints the last lines of `lastcall run`: the statistics, what happened to the machines, the flaky jobs, the failed
// tests with their errors, and the verdict. A lease is a batch of jobs that a queue assigned to one machine.
import { writeFile } from 'node:fs/promises';
import { causeOf } from '../../cause.js';
import { groupBy } from '../../lists/group-by.js';
import type { FinishedReply } from '../../queue/protocol/leases.js';
import type { Failure, Handover, VerdictDetails } from '../../queue/records.js';
import { formatDuration, formatJobCount, printMessage, formatNames } from '../messages.js';
import { adviceOn } from './advice.js';
import type { Remarks } from './executor.js';
import type { LocalJob, LocalResults } from './local-results.js';
import type { WorkerClient } from './worker-client.js';

/** How many job names one line lists. If it is raised, the lines get longer. */
export const MAX_NAMES = 10;

/** What a queue says if it was created and finished by runners of release 1.2 alone. */
const NO_DETAILS: VerdictDetails = {
  messages: [],
  notRunCount: 0,
  flakyCount: 0,
  flakyJobs: [],
  brokenMachines: [],
  handovers: [],
};

function printIndented(message: string | null | undefined): void {
  for (const line of message?.split('\n') ?? []) if (line) printMessage(`  ${line}`);
}

/** Prints the messages of one batch's failed jobs. If they differ, each is headed by its job, unless it names that. */
function printMessages(messages: { job: string; message: string }[]): void {
  for (const { job, message } of messages)
    printIndented(messages.length === 1 || message.includes(job) ? message : `${job}: ${message}`);
}

function printFlaky(jobs: { job: string; message?: string | null }[], count = jobs.length): void {
  for (const [message, same] of groupBy(jobs, (job) => job.message)) {
    printMessage(
      `FLAKY: failed, and later passed: ${formatNames(
        same.map(({ job }) => job),
        MAX_NAMES,
      )}`,
    );
    printIndented(message);
  }
  if (count > jobs.length) printMessage(`FLAKY: ${count - jobs.length} more.`);
}

function printWarnings(warnings: string[]): void {
  for (const warning of warnings) printMessage(`WARNING: ${warning}`);
}

function printErrors(errors: string[]): void {
  for (const error of errors) printMessage(`FAILED outside any job, on this runner: ${error}`);
}

const namesOf = (jobs: LocalJob[]): string[] => jobs.map(({ name }) => name);

/** Lists the jobs that have failed on this machine, by batch. */
export function printLocalFailures(local: LocalResults): void {
  for (const [{ kind, number }, jobs] of groupBy(local.inState('failed'), ({ failure }) => failure!.batch)) {
    printMessage(
      `FAILED: ${kind.toLowerCase()} ${number}, whose output is above: ${formatNames(namesOf(jobs), MAX_NAMES)}`,
    );
    const byMessage = groupBy(jobs, ({ failure }) => failure!.message);
    printMessages([...byMessage].map(([message, [first]]) => ({ job: first!.name, message })));
  }
}

export function printShardVerdict(
  {
    passed,
    jobCount,
    notRunCount,
    seconds,
  }: { passed: boolean; jobCount: number; notRunCount: number; seconds: number },
  local: LocalResults,
  { warnings, errors }: Remarks,
): void {
  printWarnings(warnings);
  printFlaky(
    local
      .inState('passed')
      .flatMap(({ name, failure }) => (failure ? { job: name, message: failure.message } : [])),
  );
  printErrors(errors);
  printLocalFailures(local);
  if (notRunCount > 0)
    printMessage(`--max-failures stopped this shard, so ${formatJobCount(notRunCount)} did not run.`);
  if (passed && jobCount === 0)
    printMessage('There is nothing to run, so the command was not called with any job.');
  else if (passed)
    printMessage(`This shard passed: ${formatJobCount(jobCount)} in ${formatDuration(seconds)}.`);
}

/**
 * Returns lines with the statistics of the finished queue, and the machines that joined it if those are known yet. Saves
 * its chart if `svg` names a file. The verdict is already known, so an error here is only mentioned, and does not change
 * the exit code.
 */
export async function fetchStatistics(
  worker: WorkerClient,
  { details = NO_DETAILS }: FinishedReply,
  svg: string | undefined,
  interrupt: AbortSignal,
): Promise<{ lines: string[]; joined: string[] }> {
  const lines: string[] = [];
  let joined: string[] = [];
  try {
    const result = await worker.result(interrupt);
    joined = result.machines.map(({ name }) => name);
    const troubled = [...details.brokenMachines, ...details.handovers.map(({ machine }) => machine)];
    lines.push(...adviceOn(result, troubled));
    if (svg !== undefined) await writeFile(svg, await worker.chart(interrupt));
  } catch (error) {
    lines.push(`The verdict stands, but the statistics or the chart are missing: ${causeOf(error)}`);
  }
  return { lines, joined };
}

/** Prints whether the whole queue passed. `page` is the address of the queue's web page. */
export function printVerdict(
  { passed, failedCount, failures, commandsDiffer, details = NO_DETAILS }: FinishedReply,
  {
    ownMachines,
    jobCount,
    page,
    rerunAll,
  }: { ownMachines: string[]; jobCount: number; page: string; rerunAll: boolean },
  local: LocalResults,
  { warnings, errors }: Remarks,
): void {
  for (const handover of details.handovers) printMessage(describeHandover(handover));
  for (const broken of details.brokenMachines)
    printMessage(
      `Machine ${broken} seems broken: jobs that failed on it passed elsewhere, so its last run of failures does not count.`,
    );
  printWarnings(commandsDiffer ? [...warnings, COMMANDS_DIFFER] : warnings);
  printFlaky(details.flakyJobs, details.flakyCount);
  printErrors(errors);

  const all = formatJobCount(jobCount);
  if (passed) {
    const flaky = new Set(details.flakyJobs.map(({ job }) => job));
    const overruled = namesOf(local.inState('failed')).filter((name) => !flaky.has(name));
    if (overruled.length > 0)
      printMessage(
        `Some jobs failed here, but passed on another machine. One may be flaky: ${formatNames(overruled, MAX_NAMES)}`,
      );
    if (errors.length > 0) return printMessage(`The queue passed ${all}, but this runner failed. ${page}`);
    return printMessage(
      `Passed: ${all}, ${local.inState('passed').length || 'none'} of them on this machine now. ${page}`,
    );
  }
  for (const failure of failures) {
    printMessage(
      `FAILED: ${describeFailedLease(failure, ownMachines)}: ${formatNames(failure.jobs, MAX_NAMES, failure.jobCount)}`,
    );
    printMessages(details.messages.filter(({ lease }) => lease === failure.lease));
  }
  const notRun =
    details.notRunCount > 0 ? `, and --max-failures left ${details.notRunCount} without a result` : '';
  printMessage(
    `${failedCount} of ${all} did not pass${notRun}.${rerunAll ? '' : ' A rerun runs only those.'} ${page}`,
  );
}

const COMMANDS_DIFFER =
  "The runners' commands differed, in this attempt or an earlier one, and a job needs to pass under only one of them. If they run different tests, give each its own --suite.";

function describeHandover({ machine, lease, cause, jobCount, takenBy }: Handover): string {
  const event = {
    lost: `Machine ${machine} was lost during lease ${lease}`,
    left: `Machine ${machine} was stopped, and lost lease ${lease}`,
    killed: `The command on machine ${machine} was killed, and lease ${lease} was lost`,
  }[cause];
  const takers = `${takenBy.length === 1 ? 'Machine' : 'Machines'} ${formatNames(takenBy, MAX_NAMES)}`;
  return `${event}. ${takers} took its ${formatJobCount(jobCount)}.`;
}

function describeFailedLease({ lease, machine, lost }: Failure, ownMachines: string[]): string {
  const call = `lease ${lease} on machine ${machine}`;
  if (lost)
    return `${call}, which was lost. This job has been in three lost leases, so it may be what kills its runner`;
  return `${call}, whose output follows "Lease ${lease}" in ${ownMachines.includes(machine) ? 'this' : 'that'} runner's log`;
}
