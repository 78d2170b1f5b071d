// Starts workers and waits until they are ready. It loads a framework's plug-in into each, and makes sure that every
// start lists the same jobs.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { quote } from '../../../refusal.js';
import { describeExit, type ExitStatus, type Variables } from '../child-process.js';
import type { RunFlags, WorkerFlags } from '../flags.js';
import { type Launcher, withUniqueId } from '../launcher.js';
import { type Additions, writePlugins } from './frameworks.js';
import { type PluginSettings, type ReadyMessage, unexpected } from './protocol.js';
import { WorkerProcess } from './worker-process.js';

/** A socket's path may have about 100 bytes, so a longer temporary folder is passed over for /tmp. */
const MAX_FOLDER_BYTES = 70;

export interface ReadyWorker {
  process: WorkerProcess;
  ready: ReadyMessage;
}

export class WorkerStarter {
  /** It holds the sockets and the plug-ins. Only this user can enter it. */
  readonly #folder = makeTemporaryFolder();
  #startCount = 0;
  /** How many starts may have written their reports. */
  #reportCount = 0;
  /** The place of each job in the first list that a worker gave. */
  #places: Map<string, number> | null = null;

  constructor(
    private readonly flags: RunFlags,
    readonly worker: WorkerFlags,
  ) {
    if (worker.framework) writePlugins(this.#folder);
  }

  /** Whether one start's report may have replaced another's. */
  get mayHaveOverwritten(): boolean {
    return this.#reportCount > 1 && !this.flags.command.some((word) => word.includes('{lease}'));
  }

  /** The jobs in the framework's own order, in which neighbours share their fixtures. */
  inListedOrder(names: string[]): string[] {
    const places = this.#places;
    return places ? names.toSorted((a, b) => places.get(a)! - places.get(b)!) : names;
  }

  /**
   * A queue refuses a runner whose list differs, but nothing compares the lists of a fixed split. If a test's name held
   * a random value, each runner would then make another plan, and some tests would run nowhere. One more start, only
   * for its list, finds such names. With several processes, there is already more than one start.
   */
  async requireSteadyNames(launcher: Launcher): Promise<void> {
    const { queue, machines, reading, processes = 1 } = this.flags;
    const mayBeSplit = (!queue || queue.fallback) && machines.list().length > 1;
    if (!mayBeSplit || processes > 1 || reading.by !== 'test' || !this.worker.framework?.hasValuesInNames)
      return;
    await (await this.start(launcher)).process.stop();
    // A process that is stopped writes no report.
    this.#reportCount--;
  }

  /** Throws unless the worker gets ready, with the same jobs as before. */
  async start(launcher: Launcher): Promise<ReadyWorker> {
    const process = this.#launch(launcher);
    const ready = await process.receive(this.worker.startTimeout);
    if (!ready) throw new Error(this.#whyNeverReady(await process.ended));
    if (ready.type !== 'ready') throw unexpected(ready);
    if (this.flags.only !== undefined) return { process, ready };

    if (!ready.jobs)
      throw new Error('The worker must list its "jobs" as it gets ready, unless you give --only.');
    if (ready.jobs.length === 0) {
      // The framework is left to end in order, so that it prints why it chose nothing.
      await process.dismiss(this.worker.startTimeout);
      throw new Error('The command listed no jobs, so nothing ran. Check its paths and filters.');
    }
    const names = new Set(ready.jobs);
    const first = (this.#places ??= new Map(ready.jobs.map((name, place) => [name, place])));
    const odd =
      ready.jobs.find((name) => !first.has(name)) ?? [...first.keys()].find((name) => !names.has(name));
    if (odd !== undefined)
      throw new Error(
        `Only one of two starts of the command listed ${quote(odd)}. The list must be the same each time, so avoid random names, and filters such as --lf.`,
      );
    return { process, ready: { ...ready, jobs: [...names] } };
  }

  #launch(launcher: Launcher): WorkerProcess {
    const { command, reading, retries } = this.flags;
    const id = launcher.uniqueId(++this.#startCount);
    const socketPath =
      process.platform === 'win32'
        ? `\\\\.\\pipe\\${basename(this.#folder)}-${id}`
        : join(this.#folder, `${this.#startCount}.sock`);
    const commandLine = command.map((word) => withUniqueId(word, id));
    const isFirstReport = ++this.#reportCount === 1;
    const additions = this.worker.framework?.additions(this.#folder);
    if (!additions) return new WorkerProcess(launcher, commandLine, {}, socketPath);

    const settings: PluginSettings = {
      by: reading.by ?? 'file',
      hasRetries: retries > 0,
      asideId: isFirstReport ? null : id,
      added: Object.fromEntries(Object.entries(additions).map(([name, [entry]]) => [name, entry])),
    };
    const variables: Variables = { LASTCALL_PLUGIN: JSON.stringify(settings) };
    for (const name in additions) variables[name] = withEntry(process.env[name], additions[name]!);
    return new WorkerProcess(launcher, withAdditions(commandLine, additions), variables, socketPath);
  }

  #whyNeverReady(exit: ExitStatus): string {
    const { framework, startTimeout } = this.worker;
    if (exit === 'stopped')
      return `The command was not ready after ${startTimeout} s, and was stopped. If it needs longer, raise --start-timeout.`;
    if (!framework) return `${describeExit(exit)}, and never said "ready" on the socket in LASTCALL_SOCKET.`;
    const variables = ['LASTCALL_*', ...Object.keys(framework.additions(''))].join(', ');
    return `${describeExit(exit)} before ${framework.title} was ready for jobs, so there is no verdict. If its output above does not say why, check that no wrapper drops or replaces these variables: ${variables}. It may add to them.`;
  }
}

function withEntry(value: string | undefined, [entry, separator]: Additions[string]): string {
  return value ? value + separator + entry : entry;
}

/** In `env PYTHONPATH=src pytest`, the value would replace the one that loads the plug-in, so that is added to it. */
function withAdditions(commandLine: string[], additions: Additions): string[] {
  return commandLine.map((word, i) => {
    const [, name = '', value] = /^(\w+)=(.*)$/s.exec(word) ?? [];
    // The script in `sh -c 'PYTHONPATH=src pytest'` looks the same, but is more than a value.
    const isScript = /^-\w*c$/.test(commandLine[i - 1] ?? '');
    return Object.hasOwn(additions, name) && !isScript
      ? `${name}=${withEntry(value, additions[name]!)}`
      : word;
  });
}

function makeTemporaryFolder(): string {
  const isTooLong = process.platform !== 'win32' && Buffer.byteLength(tmpdir()) > MAX_FOLDER_BYTES;
  const folder = mkdtempSync(join(isTooLong ? '/tmp' : tmpdir(), 'lastcall-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
