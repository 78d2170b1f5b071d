// This machine's part in its build's queue, from joining it to the verdict.
import type { JobList } from '../../lists/job-list.js';
import { say } from '../messages.js';
import type { Calls } from './job-executor.js';
import { commitOf } from './commit.js';
import type { QueueFlags, RunFlags } from './flags.js';
import { takeLeases } from './lease-loop.js';
import { jobsOf } from './report.js';
import { Service } from './service-client.js';
import { sayResult, sayVerdict } from './summary.js';
import { Worker } from './worker-client.js';

/** A first guess at what it costs to start a test framework. The service measures it. */
const STARTUP_SECONDS = 1;

/** Whether every job of the list passed, on whichever machine. */
export async function workQueue(
  flags: RunFlags,
  queue: QueueFlags,
  list: JobList,
  calls: Calls,
): Promise<boolean> {
  const { url, suite, backups, leaseSeconds } = queue;
  const jobs = jobsOf(list);
  const names = jobs.map(({ name }) => name);
  const machines = flags.machines.list();
  const { name: machine, speed } = machines[flags.shard]!;
  // A pass on another commit or another kind of machine says nothing about this one.
  const build = [queue.build, commitOf(process.cwd(), process.env) ?? [], process.platform, process.arch]
    .flat()
    .join(' ');

  const maxJobs = calls.capacityFor(names);
  // With one name to a call, the start is part of each job. A guess could only take the job's own time for it.
  const startupSeconds = maxJobs > 1 ? STARTUP_SECONDS : 0;
  const worker = await Worker.join(
    new Service(queue),
    { machines, jobs, suite, build, backups, leaseSeconds, startupSeconds },
    { machine, speed, maxJobs },
    calls.interrupt,
  );
  const page = `${url}/ui#/queues/${worker.queueId}`;
  say(`Machine ${machine} of ${machines.length} joined the queue of ${suite}, build ${build}: ${page}`);
  if (worker.round > 1)
    say(
      `This is a rerun (round ${worker.round}). It runs the jobs that have not passed, or all of them if all had.`,
    );

  const verdict = await takeLeases(worker, new Set(names), calls, leaseSeconds).catch(
    async (error: unknown) => {
      await worker.leave();
      throw error;
    },
  );
  await sayResult(worker, flags.svg, calls.interrupt);
  sayVerdict(verdict, { machine, jobCount: names.length, page }, calls);
  return verdict.passed;
}
