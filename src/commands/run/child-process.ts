// Runs the user's test command as a child process, and stops it together with every process that it started.
//
// The command gets a process group of its own, so that one signal reaches all of its descendants. To stop it, the group
// is sent SIGTERM, and SIGKILL after a grace period. Windows has no process groups, so `taskkill` is used there.
//
// A call may leave children running, such as a server that later calls use. Their group is remembered, and is stopped
// when `lastcall run` ends. They would otherwise hold the log's pipe open, and the CI job with it.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import type { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { x } from 'tinyexec';
import { causeOf, codeOf } from '../../cause.js';
import { quote } from '../../refusal.js';

/**
 * The milliseconds allowed for cleaning up after SIGTERM: first for the command, then for the children that outlive it.
 * A CI system allows `lastcall run` itself about 10 s to stop. If the sum is raised above that, the runner may be
 * killed before it has handed its jobs back.
 */
const GRACE_MS = { command: 5000, children: 1000 };

const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/**
 * The command's exit code, the signal that killed it, or `stopped` if this module stopped it. `stopped` takes
 * precedence, because a command may exit with 0 on SIGTERM without having run its tests.
 */
export type ExitStatus = number | NodeJS.Signals | 'stopped';

export function describeExit(exit: ExitStatus): string {
  if (exit === 'stopped') return 'The command ran past --timeout, and was stopped';
  return typeof exit === 'number' ? `The command exited with ${exit}` : `The command was killed by ${exit}`;
}

/**
 * A host that shuts down signals the command and `lastcall run` at slightly different moments, and a command may answer
 * the signal with any exit code. So an unexplained exit is held back for this many milliseconds, to see whether this
 * process is signalled too. Raising it slows every such exit.
 */
export const SHUTDOWN_PAUSE_MS = 200;

/**
 * How often the groups of finished calls are checked, in milliseconds. The id of an empty group can be given to another
 * program, so it must be forgotten soon. Raising this makes it likelier that the wrong group is signalled.
 */
const GROUP_CHECK_MS = 250;

export type Variables = Record<string, string>;

/** Starts the calls of one `lastcall run`, and keeps track of their process groups. */
export class ChildProcesses {
  /** The groups that may still have a process in them. */
  readonly #groups = new Set<number>();
  readonly #reaper = startReaper();
  readonly #checks = setInterval(() => this.#forgetEmptyGroups(), GROUP_CHECK_MS).unref();

  /** Runs the command, with these further variables, until it exits or `stop` aborts. Throws if it cannot start. */
  async run(commandLine: string[], variables: Variables, stop: AbortSignal): Promise<ExitStatus> {
    if (stop.aborted) return 'stopped';
    const child = await startProcess(commandLine, variables, (group) => {
      this.#groups.add(group);
      this.#tellReaper();
    });
    const exited = once(child, 'exit');
    if (!stop.aborted) await Promise.race([exited, once(stop, 'abort')]);
    const isStopped = stop.aborted;
    if (isStopped) await terminateGroup(child.pid!, exited);
    this.#forgetEmptyGroups();
    return isStopped ? 'stopped' : (child.signalCode ?? child.exitCode!);
  }

  /** Stops whatever the commands have left running. */
  async close(): Promise<void> {
    clearInterval(this.#checks);
    this.#forgetEmptyGroups();
    await Promise.all([...this.#groups].map((group) => terminateGroup(group, Promise.resolve())));
    this.#reaper?.end('\n');
  }

  #forgetEmptyGroups(): void {
    const empty = [...this.#groups].filter((group) => !HAS_PROCESS_GROUPS || !signalGroup(group, 0));
    for (const group of empty) this.#groups.delete(group);
    if (empty.length > 0) this.#tellReaper();
  }

  #tellReaper(): void {
    this.#reaper?.write(`${[...this.#groups].join(' ')}\n`);
  }
}

/**
 * Starts the command in a new process group, with this process's environment except for the API key. `onGroup` gets the
 * group's id at once, since this process could be killed at any moment.
 */
async function startProcess(
  [program = '', ...args]: string[],
  variables: Variables,
  onGroup: (group: number) => void,
): Promise<ChildProcess> {
  const { LASTCALL_API_KEY, ...env } = { ...process.env, ...variables };
  try {
    const child = x(program, args, {
      nodePath: false,
      inheritEnv: false,
      nodeOptions: { env, stdio: ['ignore', 'inherit', 'inherit'], detached: HAS_PROCESS_GROUPS },
    }).process!;
    if (child.pid !== undefined) onGroup(child.pid);
    await once(child, 'spawn');
    return child;
  } catch (error) {
    const causes: Record<string, string> = {
      ENOENT:
        'There is no such program. Give it and its arguments as separate words, since no shell reads them.',
      EACCES: 'It is not executable.',
      E2BIG: 'Its command line is too long. Lower --max-jobs.',
    };
    const cause = causes[codeOf(error) ?? ''] ?? causeOf(error);
    throw new Error(`Cannot start ${quote(program)}. ${cause}`, { cause: error });
  }
}

/**
 * Starts a small shell process, the reaper, which kills the groups if `lastcall run` dies with no chance to clean up, as
 * on SIGKILL. Each line on the returned pipe replaces the reaper's list of groups. When the pipe closes, it kills those
 * of the last line, so an empty line dismisses it.
 */
function startReaper(): Writable | null {
  if (!HAS_PROCESS_GROUPS) return null;
  const script =
    'while read -r line; do list=$line; done; for group in $list; do kill -s KILL -- -$group; done';
  const reaper = spawn('/bin/sh', ['-c', script], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
    env: {},
  });
  // Errors are ignored, so that a container with no /bin/sh runs without a reaper.
  for (const emitter of [reaper, reaper.stdin]) emitter.on('error', () => {});
  return reaper.stdin;
}

async function terminateGroup(group: number, exited: Promise<unknown>): Promise<void> {
  if (HAS_PROCESS_GROUPS) {
    signalGroup(group, 'SIGTERM');
    await Promise.race([exited, sleep(GRACE_MS.command, null, { ref: false })]);
    const deadline = performance.now() + GRACE_MS.children;
    while (signalGroup(group, 0) && performance.now() < deadline) await sleep(20);
    signalGroup(group, 'SIGKILL');
  } else {
    spawnSync('taskkill', ['/pid', String(group), '/t', '/f']);
  }
  await exited;
}

/** Returns false if the group has no process left. Signal 0 only checks for that, and sends nothing. */
function signalGroup(group: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-group, signal);
  } catch {
    return false;
  }
}
