// `lastcall run` runs this CI runner's part of a test suite. A job is one name in the list of tests. Jobs are divided
// among the runners in one of two ways:
//
// - From a queue (queue.ts): runners take jobs from a Lastcall service as they become free.
// - By a fixed split (shard.ts): each runner computes the same plan and runs its own part of it, called its shard. This
//   is used when there is no service URL, and with --fallback when the service is unreachable.
//
// Both must keep one guarantee: if every runner exits with 0, every job passed. A runner that stays with the queue
// exits with 0 only if the whole list passed. A runner that falls back runs its whole shard without relying on any
// other runner's results, so if all runners fall back, their shards cover the list.
import { makePlan } from '../../plans/plan.js';
import { printMessage } from '../messages.js';
import { readInput } from '../split/input.js';
import { ChildProcesses } from './child-process.js';
import { finishAll } from './executor.js';
import { HELP, readFlags } from './flags.js';
import { LocalResults } from './local-results.js';
import { runFromQueue } from './queue.js';
import { prepareRunner, type Runner } from './runner.js';
import { ServiceUnreachable } from './service-errors.js';
import { planByNames, runShard } from './shard.js';
import { printLocalFailures } from './summary.js';

/**
 * Returns the exit code: 0 if the jobs passed, and 1 if one failed. Throws if there is no verdict. A run that a signal
 * interrupted always throws, so it cannot exit with 0.
 */
export async function run(args: string[]): Promise<0 | 1> {
  const flags = readFlags(args);
  if (!flags) {
    console.log(HELP);
    return 0;
  }
  // The list is read first, so that a signal still ends a process that is waiting for its standard input.
  const givenList = flags.only === undefined ? null : await readInput(flags);
  const interrupt = abortOnSignals();
  const [children, local] = [new ChildProcesses(), new LocalResults(flags.retries)];
  let runner: Runner | undefined;
  try {
    runner = { ...(await prepareRunner(flags, givenList, children, interrupt)), local, interrupt };
    const passed = await runJobs(runner);
    interrupt.throwIfAborted();
    return passed ? 0 : 1;
  } catch (error) {
    // A worker that ends in order still writes its report, and prints the errors of its tests.
    await finishAll(runner?.executors ?? [], false).catch(() => {});
    printLocalFailures(local);
    throw interrupt.reason ?? error;
  } finally {
    await children.close();
  }
}

function abortOnSignals(): AbortSignal {
  const interrupt = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => interrupt.abort(new Error(`Stopped by ${signal}, with no verdict.`)));
  return interrupt.signal;
}

async function runJobs(runner: Runner): Promise<boolean> {
  const { flags, list } = runner;
  const { queue, machines, effort, svg } = flags;
  // A queue needs no timing files, so it prints no notes about missing timings unless files were given.
  if (!queue || flags.files.length > 0) for (const note of list.notes) printMessage(note);

  if (!queue) {
    const plan = makePlan({ ...list, model: machines.model, effort });
    if (svg !== undefined) await (await import('../split/draw-plan.js')).drawPlan(svg, machines, plan);
    return runShard(plan, runner);
  }
  return runFromQueue(runner, queue).catch((error: unknown) => {
    if (!(error instanceof ServiceUnreachable && queue.fallback)) throw error;
    printMessage(error.message);
    printMessage('FALLING BACK to a fixed split by names and speeds. The exit code covers only this shard.');
    return runShard(planByNames(runner.names, machines), runner);
  });
}
