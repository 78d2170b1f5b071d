// Runs this machine's part of a build from a queue on the Lastcall service. It joins the queue that all runners of the
// build share, runs batches of jobs (leases) until the queue has a verdict, and prints the summary.
//
// The service identifies the queue by the suite and the build. A round is one attempt at the build, so a rerun in the
// CI system starts the next round of the same queue.
import { fingerprint } from '../../fingerprint.js';
import type { JobList } from '../../lists/job-list.js';
import { printMessage } from '../messages.js';
import type { CallExecutor } from './call-executor.js';
import { currentCommit } from './commit.js';
import type { QueueFlags, RunFlags } from './flags.js';
import { runLeases } from './lease-loop.js';
import type { LocalResults } from './local-results.js';
import { jobsWithTimings } from './report.js';
import { ServiceClient } from './service-client.js';
import { printResult, printVerdict } from './summary.js';
import { WorkerClient } from './worker-client.js';

/**
 * A first guess at the seconds that a test framework takes to start. The service then measures the real cost. If the
 * guess is raised, the first leases are larger and fewer.
 */
const STARTUP_SECONDS = 1;

/** Returns whether every job of the list passed, on this machine or another. */
export async function runFromQueue(
  flags: RunFlags,
  queue: QueueFlags,
  list: JobList,
  executor: CallExecutor,
  local: LocalResults,
): Promise<boolean> {
  const { url, suite, backups, leaseSeconds } = queue;
  const jobs = jobsWithTimings(list);
  const names = jobs.map(({ name }) => name);
  const machines = flags.machines.list();
  const { name: machine, speed } = machines[flags.shard]!;
  // The commit and the platform are part of the build's name, because a pass on another commit or on another kind of
  // machine says nothing about this one.
  const build = [queue.build, currentCommit(process.cwd(), process.env) ?? [], process.platform, process.arch]
    .flat()
    .join(' ');

  const maxJobs = executor.maxBatchSize(names);
  // With one job in each call, the startup is simply part of each job's time. A guess above 0 could only make the
  // service mistake some of the job's own time for startup.
  const startupSeconds = maxJobs > 1 ? STARTUP_SECONDS : 0;
  const { retries, maxFailures } = flags;
  // Only a hash of the command is sent, since the command may hold a secret.
  const command = fingerprint(flags.command);
  const worker = await WorkerClient.join(
    new ServiceClient(queue),
    {
      machines,
      jobs,
      suite,
      build,
      backups,
      leaseSeconds,
      startupSeconds,
      ...(retries > 0 && { retries }),
      maxFailures,
    },
    { machine, speed, maxJobs, crossCheck: true, resume: true, command },
    executor.interrupt,
  );
  const page = `${url}/ui#/queues/${worker.queueId}`;
  printMessage(
    `Machine ${machine} of ${machines.length} joined the queue of ${suite}, build ${build}: ${page}`,
  );
  if (worker.round > 1)
    printMessage(
      `This is a rerun (round ${worker.round}). It runs the jobs that have not passed, or all of them if all had.`,
    );

  const verdict = await runLeases(worker, new Set(names), executor, local, leaseSeconds).catch(
    async (error: unknown) => {
      // Leaving hands this runner's jobs back at once, so the others need not wait for its lease to expire.
      await worker.leave();
      throw error;
    },
  );
  await printResult(worker, verdict, flags.svg, executor.interrupt);
  printVerdict(verdict, { machine, jobCount: names.length, page }, local, executor.warnings());
  return verdict.passed;
}
