// The types that thread-pool.ts and worker.ts share.
import type { RefusalCode } from '../refusal.js';

/**
 * A function to run on a worker thread. A function cannot be sent to a thread, so the thread imports `module` and looks
 * `run` up by its name. The module must therefore export the function under that name.
 */
export interface Task<Input, Output> {
  /** The path of the compiled file, relative to dist/. */
  module: string;
  run: (input: Input) => Output;
}

/** The message that asks a thread to call the function `name` of `module`. */
export interface TaskCall {
  module: string;
  name: string;
  input: unknown;
}

/** A thread's answer. An error loses its class between threads, so a `Refusal` is sent as its code and message. */
export type TaskReply<Output> = { output: Output } | { code: RefusalCode; detail: string };
