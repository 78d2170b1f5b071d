// One process of the user's command, and all that it starts.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { x } from 'tinyexec';
import { causeOf, codeOf } from '../../cause.js';
import { quote } from '../../refusal.js';

/** Time to clean up after SIGTERM. Together they stay under the 10 s or so that CI systems allow `run` itself. */
const GRACE_MS = { command: 5000, children: 1000 };

const HAS_PROCESS_GROUPS = process.platform !== 'win32';

/** An exit code, or the signal that killed it. `stopped` outranks both, since a command may exit with 0 on SIGTERM. */
export type ExitStatus = number | NodeJS.Signals | 'stopped';

export async function runProcess(commandLine: string[], stop: AbortSignal): Promise<ExitStatus> {
  if (stop.aborted) return 'stopped';
  const child = await startProcess(commandLine);
  const dismissReaper = startReaper(child.pid!);
  const exited = once(child, 'exit');
  if (!stop.aborted) await Promise.race([exited, once(stop, 'abort')]);
  const isStopped = stop.aborted;
  if (isStopped) await terminateGroup(child.pid!, exited);
  dismissReaper();
  return isStopped ? 'stopped' : (child.signalCode ?? child.exitCode!);
}

/** In a process group of its own, so that one signal reaches its children too. */
async function startProcess([program = '', ...args]: string[]): Promise<ChildProcess> {
  const { LASTCALL_API_KEY, ...env } = process.env;
  try {
    const child = x(program, args, {
      nodePath: false,
      inheritEnv: false,
      nodeOptions: { env, stdio: ['ignore', 'inherit', 'inherit'], detached: HAS_PROCESS_GROUPS },
    }).process!;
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

/** If `run` is killed outright, the warden's input closes without a line, and it takes the group along. */
function startReaper(group: number): () => void {
  if (!HAS_PROCESS_GROUPS) return () => {};
  const script = `read -r line || kill -s KILL -- -${group}`;
  const reaper = spawn('/bin/sh', ['-c', script], { stdio: ['pipe', 'ignore', 'ignore'], detached: true });
  // An image with no shell does without.
  for (const emitter of [reaper, reaper.stdin]) emitter.on('error', () => {});
  return () => void reaper.stdin.end('\n');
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

/** False if no process is left in it. */
function signalGroup(group: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-group, signal);
  } catch {
    return false;
  }
}
