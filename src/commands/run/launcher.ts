// Starts the user's command on behalf of one executor, which is one of the runner's --processes.
import { randomBytes } from 'node:crypto';
import type { ChildProcesses, ExitStatus, Variables } from './child-process.js';
import type { RunFlags } from './flags.js';

export const withUniqueId = (text: string, id: string): string => text.replaceAll('{lease}', id);

export class Launcher {
  constructor(
    private readonly flags: Pick<RunFlags, 'shard' | 'processes'>,
    /** Which of the runner's processes this is, counting from 1. */
    readonly processNumber: number,
    private readonly children: ChildProcesses,
    /** Aborts when `lastcall run` itself receives a termination signal. */
    readonly interrupt: AbortSignal,
  ) {}

  /**
   * The value of `{lease}` for one start of the command, so that no start overwrites another's report. The random part
   * is needed because a batch can take several starts, and because the numbers repeat after a fallback and in a rerun.
   */
  uniqueId(number: number): string {
    return `${this.flags.shard + 1}-${number}-${randomBytes(4).toString('hex')}`;
  }

  /** Runs the command until it exits, or until `stop` or `interrupt` aborts. Throws if it cannot start. */
  run(commandLine: string[], variables: Variables, stop: AbortSignal): Promise<ExitStatus> {
    const own: Variables = this.flags.processes ? { LASTCALL_PROCESS: `${this.processNumber}` } : {};
    return this.children.run(commandLine, { ...variables, ...own }, AbortSignal.any([this.interrupt, stop]));
  }
}
