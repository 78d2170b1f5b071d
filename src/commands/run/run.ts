// Runs this machine's part of a build.
//
// If every runner exits with 0, every job passed. A runner that stays with the queue exits with 0 only when the whole
// list has passed. One that falls back trusts no other, so if all do, their shards cover the list.
import { makePlan } from '../../plans/plan.js';
import { printMessage } from '../messages.js';
import { readInput } from '../split/input.js';
import { JobExecutor } from './job-executor.js';
import { requireRunnable } from './command-line.js';
import { HELP, readFlags, type RunFlags } from './flags.js';
import { runFromQueue } from './queue.js';
import { ServiceUnreachable } from './service-client.js';
import { planByNames, runShard } from './shard.js';
import { printLocalFailures } from './summary.js';

/** The exit code. It throws if it cannot tell. */
export async function run(args: string[]): Promise<0 | 1> {
  const flags = readFlags(args);
  if (!flags) {
    console.log(HELP);
    return 0;
  }
  const { queue, machines, shard, effort, svg } = flags;
  const list = await readInput(flags);
  const names = list.names as string[];
  requireRunnable(flags.command, names);
  // A queue expects no timings, so their absence is worth no note.
  if (!queue || flags.files.length > 0) for (const note of list.notes) printMessage(note);

  if (!queue) {
    const plan = makePlan({ ...list, model: machines.model, effort });
    if (svg !== undefined) await (await import('../split/draw-plan.js')).drawPlan(svg, machines, plan);
    return withExecutor(flags, (executor) => runShard(plan, shard, executor));
  }
  return withExecutor(flags, (executor) =>
    runFromQueue(flags, queue, list, executor).catch((error: unknown) => {
      if (!(error instanceof ServiceUnreachable && queue.fallback)) throw error;
      printMessage(error.message);
      printMessage(
        'FALLING BACK to a fixed split by names and speeds. This exit code speaks for this shard alone.',
      );
      return runShard(planByNames(names, machines), shard, executor);
    }),
  );
}

async function withExecutor(
  flags: RunFlags,
  work: (executor: JobExecutor) => Promise<boolean>,
): Promise<0 | 1> {
  const interrupt = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => interrupt.abort(new Error(`Stopped by ${signal}, with no verdict.`)));
  const executor = new JobExecutor(flags, interrupt.signal);
  try {
    const passed = await work(executor);
    interrupt.signal.throwIfAborted();
    return passed ? 0 : 1;
  } catch (error) {
    printLocalFailures(executor.failed);
    throw interrupt.signal.reason ?? error;
  }
}
