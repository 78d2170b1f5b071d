// Runs this machine's part of a build from a queue on the Lastcall service. It joins the queue that all runners of the
// build share, runs batches of jobs (leases) until the queue has a verdict, and prints the summary.
//
// The service identifies the queue by the suite and the build. A round is one attempt at the build, so a rerun in the
// CI system starts the next round of the same queue.
import { fingerprint } from '../../fingerprint.js';
import { formatNames, printMessage } from '../messages.js';
import { checkoutId } from './checkout.js';
import { allSettled, finishAll } from './executor.js';
import type { QueueFlags } from './flags.js';
import { runLeases } from './lease-loop.js';
import { jobsWithTimings } from './report.js';
import type { Runner } from './runner.js';
import { ServiceClient } from './service-client.js';
import { fetchStatistics, MAX_NAMES, printVerdict } from './summary.js';
import { WorkerClient } from './worker-client.js';

/**
 * A first guess at the seconds that a test framework takes to start. The service then measures the real cost. If the
 * guess is raised, the first leases are larger and fewer.
 */
const STARTUP_SECONDS = 1;

/** To the queue, each of a runner's processes is a machine. Those of runner 2 are called 2, 2.2, 2.3 and so on. */
function machinesOf<T extends { name: string }>(runner: T, processCount: number): T[] {
  const nameOf = (index: number): string => (index === 0 ? runner.name : `${runner.name}.${index + 1}`);
  return Array.from({ length: processCount }, (_, index) => ({ ...runner, name: nameOf(index) }));
}

/** Returns whether every job of the list passed, on this machine or another, and nothing else failed on this one. */
export async function runFromQueue(runner: Runner, queue: QueueFlags): Promise<boolean> {
  const { flags, list, executors, local, interrupt } = runner;
  const { url, suite, backups, leaseSeconds, rerunAll } = queue;
  const jobs = jobsWithTimings(list);
  const names = jobs.map(({ name }) => name);
  const machinesByRunner = flags.machines.list().map((each) => machinesOf(each, executors.length));
  const [machines, own] = [machinesByRunner.flat(), machinesByRunner[flags.shard]!];
  const ownNames = own.map(({ name }) => name);
  // The checkout and the platform are part of the build's name, because a pass on other code or on another kind of
  // machine says nothing about this one.
  const build = [queue.build, checkoutId(process.cwd(), process.env) ?? [], process.platform, process.arch]
    .flat()
    .join(' ');

  const maxJobs = executors[0]!.maxBatchSize(names);
  // With one job in each call, the startup is simply part of each job's time. A guess above 0 could only make the
  // service mistake some of the job's own time for startup.
  const startupSeconds = maxJobs > 1 && executors[0]!.startsForEachBatch ? STARTUP_SECONDS : 0;
  const { retries, maxFailures } = flags;
  // Only a hash of the command is sent, since the command may hold a secret.
  const command = fingerprint(flags.command);
  const service = new ServiceClient(queue);
  const settings = { backups, leaseSeconds, startupSeconds, ...(retries > 0 && { retries }), maxFailures };
  const joining = { maxJobs, crossCheck: true, resume: true, command, ...(rerunAll && { rerunAll }) };
  // All join before any takes work. One that joined after a red verdict would start a rerun.
  const workers = await WorkerClient.joinAll(
    service,
    { machines, jobs, suite, build, ...settings },
    own.map(({ name: machine, speed }) => ({ machine, speed, ...joining })),
    interrupt,
  );
  const worker = workers[0]!;
  const page = (): string => `${url}/ui#/queues/${worker.queueId}`;
  printMessage(
    `${own.length === 1 ? 'Machine' : 'Machines'} ${ownNames.join(', ')} of ${machines.length} joined the queue of ${suite}, build ${build}: ${page()}`,
  );
  if (worker.round > 1)
    printMessage(
      `This is a rerun (round ${worker.round}). It runs ${rerunAll ? 'every job' : 'the jobs that have not passed, or all of them if all had'}.`,
    );

  const verdicts = await allSettled(
    workers.map((each, i) =>
      runLeases(each, executors[i]!, runner, leaseSeconds).catch(async (error: unknown) => {
        // Leaving hands this worker's jobs back at once, so the others need not wait for its lease to expire.
        await each.leave();
        throw error;
      }),
    ),
  );
  const verdict = verdicts.find(({ passed }) => !passed) ?? verdicts[0]!;
  const [remarks, statistics] = await Promise.all([
    finishAll(executors, verdict.passed),
    fetchStatistics(worker, verdict, flags.svg, interrupt),
  ]);
  const standing = local.standingFailures();
  if (verdict.passed && standing.length > 0)
    remarks.errors.push(
      `These jobs failed here. The service's database may have forgotten that, so the failure stands: ${formatNames(standing, MAX_NAMES)}`,
    );
  for (const line of statistics.lines) printMessage(line);
  // In a rerun it is normal to be alone. While the statistics are pending, having run every job is the only sign of it.
  const wasAlone =
    statistics.joined.length > 0
      ? statistics.joined.every((name) => ownNames.includes(name))
      : names.length > own.length && names.every((name) => local.get(name));
  if (wasAlone && worker.round === 1 && machinesByRunner.length > 1)
    printMessage(
      `WARNING: No other runner joined this queue, though the build has ${machinesByRunner.length}. Unless they are only late, compare the suite and the build in their logs with ${suite}, build ${build}. Runners that differ in these each run every test.`,
    );
  printVerdict(
    verdict,
    { ownMachines: ownNames, jobCount: names.length, page: page(), rerunAll },
    local,
    remarks,
  );
  return verdict.passed && remarks.errors.length === 0;
}
