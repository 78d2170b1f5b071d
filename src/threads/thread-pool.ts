import { Piscina } from 'piscina';
import { PACKAGE_ROOT } from '../package-info.js';
import { overloaded, Refusal } from '../refusal.js';
import type { Task, TaskCall, TaskReply } from './task.js';

export const THREADS_PER_POOL = 2;
const MAX_QUEUED_TASKS = 64;

/** In characters, for work that only parses, sorts or hashes them. */
export const LONG_TEXT = 2 ** 16;

/**
 * V8 caps the heap at 352 MB. It does not count typed arrays, which the solver's own limits keep
 * under 160 MB, so a worker stays within 512 MB.
 */
const HEAP_LIMITS = { maxOldGenerationSizeMb: 328, maxYoungGenerationSizeMb: 24 };

/** A few worker threads with a bounded queue. They start on demand and leave when idle. */
export class ThreadPool {
  readonly #piscina: Piscina<TaskCall, TaskReply<unknown>>;

  /** `work` names the queue in a refusal. A higher `niceness` leaves more of the processor to requests. */
  constructor(
    private readonly workDescription: string,
    niceness: number,
  ) {
    this.#piscina = new Piscina({
      filename: new URL('dist/threads/worker.js', PACKAGE_ROOT).href,
      workerData: { niceness },
      minThreads: 0,
      maxThreads: THREADS_PER_POOL,
      idleTimeout: 60_000,
      resourceLimits: HEAP_LIMITS,
    });
    // A thread that fails between tasks is replaced. One that fails in a task rejects that task.
    this.#piscina.on('error', () => {});
  }

  /** Aborting ends the thread, wherever it is. */
  async run<Input, Output>(task: Task<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output> {
    if (this.#piscina.queueSize >= MAX_QUEUED_TASKS) throw overloaded(this.workDescription);
    const reply = await this.#piscina.run({ module: task.module, name: task.run.name, input }, { signal });
    if ('code' in reply) throw new Refusal(reply.code, reply.detail);
    return reply.output as Output;
  }

  /** Work that is not long is done here and now, sooner than it would reach a thread. */
  async runIf<Input, Output>(
    isLong: boolean,
    task: Task<Input, Output>,
    input: Input,
    signal?: AbortSignal,
  ): Promise<Output> {
    return isLong ? this.run(task, input, signal) : task.run(input);
  }

  close(): Promise<void> {
    return this.#piscina.destroy();
  }
}
