// An *executor* runs batches of jobs on this machine, and returns a result for each job. Queues and fixed splits both
// run their jobs through executors, and differ only in how they choose the batches. There are two kinds:
//
// - call-executor.ts calls the user's command for each batch, with the names as its arguments.
// - workers/worker-executor.ts starts the command with no names, and sends it the batches over a socket.
//
// A runner has one executor for each of its --processes.
import type { JobResult } from '../../queue/protocol/results.js';

export interface Batch {
  /** What the log calls this batch: "Lease 3" if it came from a queue, and "Call 3" in a fixed split. */
  kind: 'Lease' | 'Call';
  number: number;
  names: string[];
}

export interface BatchResult {
  /** A job has no result if the command was killed, or if another job failed before it was decided. */
  results: JobResult[];
  /** The time of the calls, less the part that was spent on jobs which then had to run again. */
  seconds: number;
  /** If something outside killed the command, a sentence that says how. */
  killed?: string;
  /** Whether `cancelled` stopped the command. The results are then those that had been decided before. */
  wasCancelled?: true;
  /** Whether the command chose to stop, as `pytest -x` does. The jobs with no result have then not started. */
  hasStoppedEarly?: true;
}

export interface BatchOptions {
  /** Stops the command. */
  cancelled?: AbortSignal;
  /** Whether to run the passing jobs of a failed call again. If not, they get no result. */
  confirmsPasses: boolean;
  /** Whether the batch repeats or checks earlier ones, and so must not replace their report. */
  isFollowUp?: boolean;
}

/** What the last lines should say besides the jobs' results. */
export interface Remarks {
  warnings: string[];
  /** Failures that belong to no job, such as that of a last teardown. Any of them makes this runner exit with 1. */
  errors: string[];
}

export interface Executor {
  /** Whether each batch pays for a start of the command. If not, small batches cost nothing. */
  readonly startsForEachBatch: boolean;
  /** The largest batch of these names that it can take. */
  maxBatchSize(names: string[]): number;
  /** Throws if the command cannot start, or if `lastcall run` is interrupted. */
  run(batch: Batch, options: BatchOptions): Promise<BatchResult>;
  /** Call this after the last batch. It waits for the command to end. */
  finish(haveJobsPassed: boolean): Promise<Remarks>;
}

export async function finishAll(executors: Executor[], haveJobsPassed: boolean): Promise<Remarks> {
  const remarks = await allSettled(executors.map((executor) => executor.finish(haveJobsPassed)));
  return {
    warnings: [...new Set(remarks.flatMap(({ warnings }) => warnings))],
    errors: [...new Set(remarks.flatMap(({ errors }) => errors))],
  };
}

/** Like `Promise.all`, but it rejects only once all have settled, so that no executor is still at work afterwards. */
export async function allSettled<T>(promises: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}

/**
 * How many jobs may run together, where --timeout can only stop them all at once. The limit halves when they run out of
 * time, and doubles when there is time to spare.
 */
export class GroupSize {
  max = Infinity;

  constructor(private readonly timeout = Infinity) {}

  /** `seconds` is null if the group ran out of time. */
  learn(jobCount: number, seconds: number | null): void {
    if (seconds === null) this.max = Math.ceil(jobCount / 2);
    else if (jobCount === this.max && 2 * seconds < this.timeout) this.max *= 2;
  }
}
