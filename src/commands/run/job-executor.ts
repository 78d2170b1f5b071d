// The calls of the command on this machine, and what came of them.
import { randomBytes } from 'node:crypto';
import { formatJobCount, printMessage, formatNames, formatDuration } from '../messages.js';
import { type ExitStatus, runProcess } from './child-process.js';
import { maxNamesThatFit, withNames } from './command-line.js';
import type { RunFlags } from './flags.js';
import { prepareReport, type JobTimes } from './report.js';

export interface Batch {
  /** A queue numbers its leases, and a fixed split its calls. */
  kind: 'Lease' | 'Call';
  number: number;
  names: string[];
}

export interface BatchResult {
  passed: boolean;
  seconds: number;
  times: JobTimes;
}

export class JobExecutor {
  readonly passed = new Set<string>();
  readonly failed: Batch[] = [];

  constructor(
    private readonly flags: RunFlags,
    readonly interrupt: AbortSignal,
  ) {}

  /** The most of these names that one call may have. */
  maxBatchSize(names: string[]): number {
    return Math.min(this.flags.maxJobs, maxNamesThatFit(this.flags.command, names));
  }

  /** Null if `needless` stopped it, which says nothing about its jobs. */
  async run(batch: Batch, cancelled?: AbortSignal): Promise<BatchResult | null> {
    const { kind, number, names } = batch;
    const { command, report, reading, shard, timeout } = this.flags;
    // Numbers alone come again after a fallback, in a rerun of a shard, and in a queue that was made anew.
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

    if (exit === 'stopped' && stop.reason !== timedOut?.reason) return null;
    const passed = exit === 0;
    if (passed) for (const name of names) this.passed.add(name);
    else {
      this.failed.push(batch);
      printMessage(`${kind} ${number} FAILED after ${formatDuration(seconds)}: ${describeFailure(exit)}.`);
    }
    return { passed, seconds, times: (exit !== 'stopped' && (await readTimes?.())) || new Map() };
  }
}

function describeFailure(exit: ExitStatus): string {
  if (exit === 'stopped') return 'it ran past --timeout, and was stopped';
  return typeof exit === 'number' ? `the command exited with ${exit}` : `the command was killed by ${exit}`;
}
