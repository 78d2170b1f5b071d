// This machine's part in its build's queue, from joining it to the verdict.
import type { JobList } from '../../lists/job-list.js';
import { printMessage } from '../messages.js';
import type { JobExecutor } from './job-executor.js';
import { currentCommit } from './commit.js';
import type { QueueFlags, RunFlags } from './flags.js';
import { runLeases } from './lease-loop.js';
import { jobsWithTimings } from './report.js';
import { ServiceClient } from './service-client.js';
import { printResult, printVerdict } from './summary.js';
import { WorkerClient } from './worker-client.js';

/** A first guess at what it costs to start a test framework. The service measures it. */
const STARTUP_SECONDS = 1;

/** Whether every job of the list passed, on whichever machine. */
export async function runFromQueue(
  flags: RunFlags,
  queue: QueueFlags,
  list: JobList,
  executor: JobExecutor,
): Promise<boolean> {
  const { url, suite, backups, leaseSeconds } = queue;
  const jobs = jobsWithTimings(list);
  const names = jobs.map(({ name }) => name);
  const machines = flags.machines.list();
  const { name: machine, speed } = machines[flags.shard]!;
  // A pass on another commit or another kind of machine says nothing about this one.
  const build = [queue.build, currentCommit(process.cwd(), process.env) ?? [], process.platform, process.arch]
    .flat()
    .join(' ');

  const maxJobs = executor.maxBatchSize(names);
  // With one name to a call, the start is part of each job. A guess could only take the job's own time for it.
  const startupSeconds = maxJobs > 1 ? STARTUP_SECONDS : 0;
  const worker = await WorkerClient.join(
    new ServiceClient(queue),
    { machines, jobs, suite, build, backups, leaseSeconds, startupSeconds },
    { machine, speed, maxJobs },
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

  const verdict = await runLeases(worker, new Set(names), executor, leaseSeconds).catch(
    async (error: unknown) => {
      await worker.leave();
      throw error;
    },
  );
  await printResult(worker, flags.svg, executor.interrupt);
  printVerdict(verdict, { machine, jobCount: names.length, page }, executor);
  return verdict.passed;
}
