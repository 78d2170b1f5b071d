// The entry point of each worker thread of a `ThreadPool`. It lowers the thread's priority, and then runs tasks.
import { setPriority } from 'node:os';
import { workerData } from 'piscina';
import { Refusal } from '../refusal.js';
import type { TaskCall, TaskReply } from './task.js';

// Only Linux gives each thread its own priority. Elsewhere this call would slow the whole process.
if (process.platform === 'linux') {
  try {
    setPriority((workerData as { niceness: number }).niceness);
  } catch {
    // The process already runs at a lower priority, and is not allowed to raise it.
  }
}

export default async function runTask({ module, name, input }: TaskCall): Promise<TaskReply<unknown>> {
  const exported = (await import(`../${module}`)) as Record<string, (input: unknown) => unknown>;
  try {
    return { output: exported[name]!(input) };
  } catch (error) {
    if (error instanceof Refusal) return { code: error.code, detail: error.message };
    throw error;
  }
}
