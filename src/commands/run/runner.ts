// Gets a runner ready for work. It needs an executor for each of its processes, and the list of jobs, which comes from
// --only or else from the workers themselves.
import type { JobList } from '../../lists/job-list.js';
import { quote } from '../../refusal.js';
import { printMessage } from '../messages.js';
import { readInput } from '../split/input.js';
import { CallExecutor } from './call-executor.js';
import type { ChildProcesses } from './child-process.js';
import { requireRunnable } from './command-line.js';
import type { Executor } from './executor.js';
import type { RunFlags } from './flags.js';
import { Launcher } from './launcher.js';
import type { LocalResults } from './local-results.js';
import { WorkerExecutor } from './workers/worker-executor.js';
import { WorkerStarter } from './workers/worker-starter.js';

/** One `lastcall run`, as a queue and a fixed split both use it. */
export interface Runner {
  flags: RunFlags;
  /** The jobs of all runners, with their timings. */
  list: JobList;
  /** The names of those jobs. */
  names: string[];
  executors: Executor[];
  local: LocalResults;
  /** Aborts when `lastcall run` itself receives a termination signal. */
  interrupt: AbortSignal;
}

/** `givenList` is that of --only. Throws if a worker does not get ready. */
export async function prepareRunner(
  flags: RunFlags,
  givenList: JobList | null,
  children: ChildProcesses,
  interrupt: AbortSignal,
): Promise<Pick<Runner, 'flags' | 'list' | 'names' | 'executors'>> {
  const launchers = Array.from(
    { length: flags.processes ?? 1 },
    (_, i) => new Launcher(flags, i + 1, children, interrupt),
  );
  if (!flags.worker) {
    const names = givenList!.names as string[];
    const namesTaken = requireRunnable(flags.command, names);
    const executors = launchers.map((launcher) => new CallExecutor(flags, launcher, names, namesTaken));
    return { flags, list: givenList!, names, executors };
  }

  if (flags.report) printMessage('The command gives its results over a socket, so --report is not read.');
  const starter = new WorkerStarter(flags, flags.worker);
  await starter.requireSteadyNames(launchers[0]!);
  const processes = await Promise.all(launchers.map((launcher) => starter.start(launcher)));
  const executors = launchers.map(
    (launcher, i) => new WorkerExecutor(flags, starter, launcher, processes[i]!.process),
  );
  const { jobs, maxFailures } = processes[0]!.ready;
  const names = (givenList?.names as string[] | undefined) ?? jobs!;
  const list = givenList ?? (await readInput(flags, names));
  const kept = new Set(list.names);
  const merged = names.find((name) => !kept.has(name));
  if (merged !== undefined)
    throw new Error(`The worker listed ${quote(merged)}, which is the same job as another of its names.`);
  return { flags: { ...flags, maxFailures: flags.maxFailures ?? maxFailures }, list, names, executors };
}
