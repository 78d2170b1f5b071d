// Runs a batch of jobs on this machine and returns the result. Queues and fixed splits both run their jobs through this
// class, and differ only in how they choose the batches.
//
// A job is the name of a test or a test file. A batch is run by one call of the user's test command, with the names as
// arguments. Only the command's exit code decides, so the jobs of a batch pass or fail together.
import { randomBytes } from 'node:crypto';
import { formatJobCount, printMessage, formatNames, formatDuration } from '../messages.js';
import { type ExitStatus, runProcess } from './child-process.js';
import { maxNamesThatFit, withNames } from './command-line.js';
import type { RunFlags } from './flags.js';
import { prepareReport, type JobTimes } from './report.js';

export interface Batch {
  /** What the log calls this batch: "Lease 3" if it came from a queue, and "Call 3" in a fixed split. */
  kind: 'Lease' | 'Call';
  number: number;
  names: string[];
}

export interface BatchResult {
  passed: boolean;
  /** How long the whole call took. */
  seconds: number;
  /** The time of each job that the command's report mentions. Empty without --report. */
  times: JobTimes;
}

export class JobExecutor {
  /** The names of the jobs that have passed in this process. */
  readonly passed = new Set<string>();
  /** The batches that have failed in this process. */
  readonly failed: Batch[] = [];

  constructor(
    private readonly flags: RunFlags,
    /** Aborts when `lastcall run` itself receives a termination signal. */
    readonly interrupt: AbortSignal,
  ) {}

  /** The largest batch of these names that both --max-jobs and the length of a command line allow. */
  maxBatchSize(names: string[]): number {
    return Math.min(this.flags.maxJobs, maxNamesThatFit(this.flags.command, names));
  }

  /**
   * Runs the batch's jobs and returns the result. A batch that exceeds --timeout is stopped, and fails.
   *
   * Returns null if `cancelled` stopped the command, in which case the jobs have neither passed nor failed. Throws if
   * the command cannot start, or if `interrupt` aborts.
   */
  async run(batch: Batch, cancelled?: AbortSignal): Promise<BatchResult | null> {
    const { kind, number, names } = batch;
    const { command, report, reading, shard, timeout } = this.flags;
    // `{lease}` must differ in every call, so that no call overwrites another's report. The random part is needed
    // because the numbers repeat after a fallback, in a rerun of a shard, and in a queue that was created again.
    const uniqueId = `${shard + 1}-${number}-${randomBytes(4).toString('hex')}`;
    const withUniqueId = (text: string): string => text.replaceAll('{lease}', uniqueId);
    const readTimes = report ? await prepareReport(withUniqueId(report), names, reading) : null;

    printMessage(`${kind} ${number} has ${formatJobCount(names.length)}: ${formatNames(names, 3)}`);
    const timedOut = timeout === undefined ? undefined : AbortSignal.timeout(Math.ceil(1000 * timeout));
    const stop = AbortSignal.any([this.interrupt, cancelled ?? [], timedOut ?? []].flat());
    const start = performance.now();
    const exit = await runProcess(withNames(command.map(withUniqueId), names), stop);
    const seconds = (performance.now() - start) / 1000;
    this.interrupt.throwIfAborted();

    const wasCancelled = exit === 'stopped' && stop.reason !== timedOut?.reason;
    if (wasCancelled) return null;
    const passed = exit === 0;
    if (passed) for (const name of names) this.passed.add(name);
    else {
      this.failed.push(batch);
      printMessage(`${kind} ${number} FAILED after ${formatDuration(seconds)}: ${describeFailure(exit)}.`);
    }
    // A command that was stopped may have left half a report.
    const times: JobTimes = readTimes && exit !== 'stopped' ? await readTimes() : new Map();
    return { passed, seconds, times };
  }
}

function describeFailure(exit: ExitStatus): string {
  if (exit === 'stopped') return 'it ran past --timeout, and was stopped';
  return typeof exit === 'number' ? `the command exited with ${exit}` : `the command was killed by ${exit}`;
}
