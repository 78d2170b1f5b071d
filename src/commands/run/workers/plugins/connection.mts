// The worker's side of the protocol (see ../protocol.ts), as the plug-ins for Vitest and Jest use it. Neither framework
// can take more files once it has begun, so each start takes one batch.
import { connect, type Socket } from 'node:net';
import { relative, sep } from 'node:path';
import type {
  FailedFilesExitCode,
  PluginSettings,
  ResultMessage,
  WorkerMessage,
  WorkMessage,
} from '../protocol.js';

export const FAILED_FILES: FailedFilesExitCode = 42;

/** A framework may load this file afresh, so the socket's path is kept where every copy finds it. */
const shared = globalThis as { lastcallSocketPath?: string };

/** Removes all that loaded the plug-in, so that a test which starts the framework itself gets a plain one. */
export function takeSettings(): void {
  const { env } = process;
  const { added } = JSON.parse(env.LASTCALL_PLUGIN!) as PluginSettings;
  shared.lastcallSocketPath = env.LASTCALL_SOCKET;
  env.NODE_OPTIONS = env.NODE_OPTIONS!.replace(added.NODE_OPTIONS!, '').trim();
  if (!env.NODE_OPTIONS) delete env.NODE_OPTIONS;
  delete env.LASTCALL_PLUGIN;
  delete env.LASTCALL_SOCKET;
}

const startingFolder = process.cwd();

/** A file's job has the same name on every runner, wherever the checkout is. */
export const jobOf = (path: string): string => relative(startingFolder, path).split(sep).join('/');

export type Result = Omit<ResultMessage, 'type'>;

/** One start's batch of jobs. */
export class Batch {
  private constructor(
    private readonly socket: Socket,
    private readonly names: Set<string>,
  ) {}

  /** Lists the files, and waits for a batch of them. If there is no work, the batch is empty. */
  static async take(paths: string[], maxFailures?: number): Promise<Batch> {
    const socket = connect(shared.lastcallSocketPath!).setEncoding('utf8');
    send(socket, { type: 'ready', jobs: paths.map(jobOf).sort(), maxFailures: maxFailures || undefined });
    let text = '';
    for await (const part of socket.iterator({ destroyOnReturn: false })) {
      text += part as string;
      if (!text.endsWith('\n')) continue;
      const { jobs } = JSON.parse(text) as WorkMessage;
      return new Batch(socket, new Set(jobs.map(({ name }) => name)));
    }
    return new Batch(socket, new Set());
  }

  get isEmpty(): boolean {
    return this.names.size === 0;
  }

  has(path: string): boolean {
    return this.names.has(jobOf(path));
  }

  /** A file runs once in each of its projects, so several results can have one name. Its job needs them all to pass. */
  report(results: Result[]): void {
    const byName = new Map<string, Result>();
    for (const result of results) {
      const before = byName.get(result.name);
      byName.set(result.name, before ? merged(before, result) : result);
    }
    for (const result of byName.values()) send(this.socket, { type: 'result', ...result });
    this.socket.resume().end();
  }
}

function merged(a: Result, b: Result): Result {
  return {
    name: a.name,
    passed: a.passed && b.passed,
    seconds: (a.seconds ?? 0) + (b.seconds ?? 0),
    failures: [...(a.failures ?? []), ...(b.failures ?? [])],
    hasPassedTest: a.hasPassedTest || b.hasPassedTest,
  };
}

function send(socket: Socket, message: WorkerMessage): void {
  socket.write(`${JSON.stringify(message)}\n`);
}
