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
import { CallExecutor } from './call-executor.js';
import { requireRunnable } from './command-line.js';
import { HELP, readFlags, type RunFlags } from './flags.js';
import { LocalResults } from './local-results.js';
import { runFromQueue } from './queue.js';
import { ServiceUnreachable } from './service-client.js';
import { planByNames, runShard } from './shard.js';
import type { NamesTaken } from './shell-script.js';
import { printLocalFailures } from './summary.js';

/** Returns the exit code: 0 if the jobs passed, and 1 if one failed. Throws if there is no verdict. */
export async function run(args: string[]): Promise<0 | 1> {
  const flags = readFlags(args);
  if (!flags) {
    console.log(HELP);
    return 0;
  }
  const { queue, machines, effort, svg } = flags;
  const list = await readInput(flags);
  const names = list.names as string[];
  const namesTaken = requireRunnable(flags.command, names);
  // A queue needs no timing files, so it prints no notes about missing timings unless files were given.
  if (!queue || flags.files.length > 0) for (const note of list.notes) printMessage(note);

  if (!queue) {
    const plan = makePlan({ ...list, model: machines.model, effort });
    if (svg !== undefined) await (await import('../split/draw-plan.js')).drawPlan(svg, machines, plan);
    return withExecutor(flags, names, namesTaken, (executor, local) =>
      runShard(plan, flags, executor, local),
    );
  }
  return withExecutor(flags, names, namesTaken, (executor, local) =>
    runFromQueue(flags, queue, list, executor, local).catch((error: unknown) => {
      if (!(error instanceof ServiceUnreachable && queue.fallback)) throw error;
      printMessage(error.message);
      printMessage(
        'FALLING BACK to a fixed split by names and speeds. The exit code covers only this shard.',
      );
      return runShard(planByNames(names, machines), flags, executor, local);
    }),
  );
}

/**
 * Calls `work` with an executor that termination signals interrupt, and turns its verdict into an exit code. A run that
 * a signal interrupted always throws, so it cannot exit with 0.
 */
async function withExecutor(
  flags: RunFlags,
  names: string[],
  namesTaken: NamesTaken,
  work: (executor: CallExecutor, local: LocalResults) => Promise<boolean>,
): Promise<0 | 1> {
  const interrupt = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => interrupt.abort(new Error(`Stopped by ${signal}, with no verdict.`)));
  const executor = new CallExecutor(flags, names, namesTaken, interrupt.signal);
  const local = new LocalResults(flags.retries);
  try {
    const passed = await work(executor, local);
    interrupt.signal.throwIfAborted();
    return passed ? 0 : 1;
  } catch (error) {
    printLocalFailures(local);
    throw interrupt.signal.reason ?? error;
  } finally {
    await executor.close();
  }
}
