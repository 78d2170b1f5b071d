// Runs long computations on worker threads, so that they do not hold up other requests on the main thread.
import { Piscina } from 'piscina';
import { PACKAGE_ROOT } from '../package-info.js';
import { overloaded, Refusal } from '../refusal.js';
import type { Task, TaskCall, TaskReply } from './task.js';

/** Raising this runs more tasks at once, at a cost of up to 512 MB and one core for each thread. */
export const THREADS_PER_POOL = 2;

/** With this many tasks waiting, new ones are refused. Raising it means longer waits, and more inputs in memory. */
const MAX_QUEUED_TASKS = 64;

/**
 * From this many characters on, parsing, sorting or hashing a text is worth sending to a thread. Raising it lets such
 * work block the main thread for longer.
 */
export const LONG_TEXT = 2 ** 16;

/**
 * These cap a thread's heap at 352 MB. Typed arrays do not count towards the heap, but the solver's own limits keep
 * them under 160 MB, so a thread stays within 512 MB.
 */
const HEAP_LIMITS = { maxOldGenerationSizeMb: 328, maxYoungGenerationSizeMb: 24 };

/** A few worker threads with a bounded queue. A thread starts on demand, and exits after a minute without work. */
export class ThreadPool {
  readonly #piscina: Piscina<TaskCall, TaskReply<unknown>>;

  /**
   * `workDescription` names the tasks in the refusal that a full queue causes. `niceness` is the threads' Unix nice
   * value: a higher one leaves more of the processor to requests.
   */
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
    // This event needs no handling. Piscina replaces a thread that fails between tasks, and a failure during a task
    // rejects that task's promise.
    this.#piscina.on('error', () => {});
  }

  /** Runs the task on a thread. Aborting the signal terminates that thread, even in the middle of the task. */
  async run<Input, Output>(task: Task<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output> {
    if (this.#piscina.queueSize >= MAX_QUEUED_TASKS) throw overloaded(this.workDescription);
    const reply = await this.#piscina.run({ module: task.module, name: task.run.name, input }, { signal });
    if ('code' in reply) throw new Refusal(reply.code, reply.detail);
    return reply.output as Output;
  }

  /** Runs the task on a thread if `isLong`, and otherwise directly, since a short task costs less than the handover. */
  async offloadIf<Input, Output>(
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
