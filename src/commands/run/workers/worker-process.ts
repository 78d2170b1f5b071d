// One start of a worker: its process, and the socket over which it talks (see protocol.ts).
//
// The process is watched as well as the socket, since neither alone shows that the worker has ended. A child that it
// forked can keep the socket open after a crash, and a worker that has closed the socket can still fail as it exits.
import { EventEmitter, once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { type ExitStatus, SHUTDOWN_PAUSE_MS, type Variables } from '../child-process.js';
import type { Launcher } from '../launcher.js';
import { parseMessage, unexpected, type WorkerMessage, type WorkMessage } from './protocol.js';

export class WorkerProcess {
  /** The jobs that it has been sent. */
  readonly sentNames = new Set<string>();
  /** Resolves when the process has ended, and everything that it sent has arrived. */
  readonly ended: Promise<ExitStatus>;
  hasEnded = false;
  /** Whether it was stopped because its jobs were no longer needed. */
  wasCancelled = false;

  readonly #stop = new AbortController();
  readonly #events = new EventEmitter();
  /** The lines that have arrived and not been read. */
  readonly #lines: string[] = [];
  #socket: Socket | null = null;
  #connectionCount = 0;

  constructor(
    private readonly launcher: Launcher,
    commandLine: string[],
    variables: Variables,
    socketPath: string,
  ) {
    this.ended = this.#run(commandLine, { ...variables, LASTCALL_SOCKET: socketPath }, socketPath);
    // An error reaches whoever next calls `receive` or awaits `ended`.
    this.ended.catch(() => {});
  }

  send(names: string[]): void {
    for (const name of names) this.sentNames.add(name);
    const message: WorkMessage = { type: 'work', jobs: names.map((name) => ({ name })) };
    this.#socket!.write(`${JSON.stringify(message)}\n`);
  }

  /**
   * Returns the next message, or null if the process has ended with none left. If `seconds` pass first, or `cancelled`
   * aborts, the process is stopped. Throws if the message is wrong, if the command cannot start, or if `lastcall run`
   * is interrupted.
   */
  async receive(seconds: number | undefined, cancelled?: AbortSignal): Promise<WorkerMessage | null> {
    const late = new AbortController();
    const timer = seconds === undefined ? undefined : setTimeout(() => late.abort(), 1000 * seconds);
    const signal = cancelled ? AbortSignal.any([late.signal, cancelled]) : late.signal;
    while (this.#lines.length === 0 && !this.hasEnded && !signal.aborted)
      await once(this.#events, 'change', { signal }).catch(() => {});
    clearTimeout(timer);
    if (this.#lines.length === 0 && !this.hasEnded) {
      this.wasCancelled = !late.signal.aborted;
      await this.stop();
    }
    if (this.hasEnded) await this.ended;
    this.launcher.interrupt.throwIfAborted();
    if (this.#connectionCount > 1)
      throw new Error(
        'The command connected twice. It must start only one worker or test framework. Use --processes for copies of one, and a run with its own --suite for each different one.',
      );
    const line = this.#lines.shift();
    return line === undefined ? null : parseMessage(line);
  }

  /** Tells the worker that there is no more work, and waits at most `seconds` for it to exit. */
  async dismiss(seconds: number | undefined): Promise<ExitStatus> {
    this.#socket?.end();
    const message = await this.receive(seconds);
    if (message) throw unexpected(message);
    return this.ended;
  }

  async stop(): Promise<void> {
    this.#stop.abort();
    await this.ended;
    // Nothing that a worker says as it is being stopped counts, since it may call a job that was cut short passed.
    this.#lines.length = 0;
  }

  async #run(commandLine: string[], variables: Variables, socketPath: string): Promise<ExitStatus> {
    const server = createServer((socket) => this.#accept(socket));
    try {
      await once(server.listen(socketPath), 'listening');
      const exit = await this.launcher.run(commandLine, variables, this.#stop.signal);
      // The pause also lets the last lines arrive, if something else still holds the socket open.
      if (exit !== 0 || !this.#socket?.readableEnded) await sleep(SHUTDOWN_PAUSE_MS);
      return exit;
    } finally {
      server.close();
      this.#socket?.destroy();
      this.hasEnded = true;
      this.#events.emit('change');
    }
  }

  #accept(socket: Socket): void {
    // A broken socket needs no handling of its own, since the results that it loses are never taken for passes.
    socket.on('error', () => {});
    if (++this.#connectionCount > 1) return void socket.destroy();
    this.#socket = socket;
    let partial = '';
    const add = (text: string): void => {
      const lines = text.split('\n');
      lines[0] = partial + lines[0];
      partial = lines.pop()!;
      for (const line of lines) if (line.trim()) this.#lines.push(line);
      this.#events.emit('change');
    };
    socket.setEncoding('utf8').on('data', add);
  }
}
