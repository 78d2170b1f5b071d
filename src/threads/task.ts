import type { RefusalCode } from '../refusal.js';

/** A function that a worker thread can find: `module` is the path under dist/ of the file that exports it. */
export interface Task<Input, Output> {
  module: string;
  run: (input: Input) => Output;
}

export interface TaskCall {
  module: string;
  name: string;
  input: unknown;
}

/** An error loses its class between threads, so a refusal travels as data. */
export type TaskReply<Output> = { output: Output } | { code: RefusalCode; detail: string };
