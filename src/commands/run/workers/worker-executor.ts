// The executor (see ../executor.ts) that sends its jobs to a worker, and decides what the worker's conduct means for
// each job. A mistake here can pass a build wrongly. The rules are:
//
// - A job passes only by its own result.
// - If the worker ends or runs out of time, the first job with no result fails. A new start runs the others.
// - No start runs a job twice, since a test can fail merely because it has run before in the same process.
// - A worker that exits with an error, when no job is running, fails this runner.
//
// Vitest and Jest take only one batch in a start, and run its jobs side by side. For them the rules differ:
//
// - The results count only once the process has ended. If it exits with an error that no job explains, all fail.
// - If it ends or runs out of time with several jobs undecided, any of them may be the cause. They run again in
//   smaller groups, until the cause is alone.
import type { JobResult } from '../../../queue/protocol/results.js';
import { formatNames, printMessage } from '../../messages.js';
import { describeExit, type ExitStatus } from '../child-process.js';
import {
  type Batch,
  type BatchOptions,
  type BatchResult,
  type Executor,
  GroupSize,
  type Remarks,
} from '../executor.js';
import { describeFailure, messageOf } from '../failure-message.js';
import type { RunFlags } from '../flags.js';
import type { Launcher } from '../launcher.js';
import { MAX_JOB_SECONDS } from '../report.js';
import { type FailedFilesExitCode, type ResultMessage, unexpected } from './protocol.js';
import type { WorkerProcess } from './worker-process.js';
import type { WorkerStarter } from './worker-starter.js';

const FAILED_FILES: FailedFilesExitCode = 42;

/** What one process did with the jobs that it was sent at once. */
interface Attempt {
  results: JobResult[];
  /** The jobs with no result, in order. */
  undecided: string[];
  /** Whether the worker said that it would run no more jobs. */
  hasStopped: boolean;
  /** The time until the last result. */
  seconds: number;
}

export class WorkerExecutor implements Executor {
  readonly startsForEachBatch: boolean;
  readonly #groupSize: GroupSize;
  readonly #warnings: string[] = [];
  readonly #errors: string[] = [];
  /** Errors whose cause will probably also fail a job. They matter only if every job has passed in the end. */
  readonly #errorsIfJobsPass: string[] = [];
  /** The process that is ready for jobs, if there is one. */
  #process: WorkerProcess | null;
  /** Whether that process has failed a job. */
  #hasFailedJob = false;

  constructor(
    private readonly flags: RunFlags,
    private readonly starter: WorkerStarter,
    private readonly launcher: Launcher,
    first: WorkerProcess,
  ) {
    this.startsForEachBatch = starter.worker.framework?.startsForEachBatch ?? false;
    this.#groupSize = new GroupSize(flags.timeout);
    this.#process = first;
  }

  maxBatchSize(): number {
    return this.flags.maxJobs;
  }

  async run(batch: Batch, { cancelled }: BatchOptions): Promise<BatchResult> {
    const label = `${batch.kind} ${batch.number}`;
    const result: BatchResult = { results: [], seconds: 0 };
    for (let names = this.starter.inListedOrder(batch.names); names.length > 0 && !result.hasStoppedEarly;) {
      const group = names.slice(0, this.#groupSize.max);
      let start = performance.now();
      const process = await this.#processFor(group);
      // A start that only some batches need is not timed, since it would make the machine seem slow.
      if (!this.startsForEachBatch) start = performance.now();
      if (cancelled?.aborted) return { ...result, wasCancelled: true };

      const attempt = await this.#attempt(process, group, cancelled).catch(async (error: unknown) => {
        // A worker that has broken the protocol cannot be relied on to exit when it is told to.
        await process.stop();
        throw error;
      });
      const results = await (this.startsForEachBatch
        ? this.#judgeSideBySide(process, attempt)
        : this.#judgeInOrder(process, attempt));
      result.results = result.results.concat(results);
      result.seconds += (performance.now() - start) / 1000;
      const failed = results.filter(({ passed }) => !passed).map(({ name }) => name);
      if (failed.length > 0) printMessage(`${label} FAILED: ${formatNames(failed, 3)}`);
      if (process.wasCancelled) return { ...result, wasCancelled: true };
      if (attempt.hasStopped) result.hasStoppedEarly = true;
      const decided = new Set(results.map(({ name }) => name));
      names = names.filter((name) => !decided.has(name));
    }
    return result;
  }

  async finish(haveJobsPassed: boolean): Promise<Remarks> {
    await this.#retire();
    const warnings = [...this.#warnings];
    if (this.starter.mayHaveOverwritten)
      warnings.push(
        'The command was started more than once, so one start may have overwritten the reports of another. Put {lease} in their paths.',
      );
    return {
      warnings,
      errors: haveJobsPassed ? [...this.#errors, ...this.#errorsIfJobsPass] : this.#errors,
    };
  }

  /** A process that is ready, and has run none of these jobs. */
  async #processFor(names: string[]): Promise<WorkerProcess> {
    const current = this.#process;
    if (current?.hasEnded || names.some((name) => current?.sentNames.has(name))) await this.#retire();
    return (this.#process ??= (await this.starter.start(this.launcher)).process);
  }

  /** Lets the current process end, between jobs. */
  async #retire(): Promise<void> {
    const [process, hasFailedJob] = [this.#process, this.#hasFailedJob];
    this.#forgetProcess();
    const exit = (await process?.dismiss(this.starter.worker.startTimeout)) ?? 0;
    if (exit !== 0)
      (hasFailedJob ? this.#errorsIfJobsPass : this.#errors).push(
        `${describeEnd(exit)} Its output says why.`,
      );
  }

  #forgetProcess(): void {
    this.#process = null;
    this.#hasFailedJob = false;
  }

  /** Sends the jobs, and collects results until each has one, or the worker has stopped or ended. */
  async #attempt(process: WorkerProcess, names: string[], cancelled?: AbortSignal): Promise<Attempt> {
    const undecided = new Set(names);
    const results: JobResult[] = [];
    const start = performance.now();
    let [jobStart, hasStopped] = [start, false];
    process.send(names);
    while (undecided.size > 0 && !hasStopped) {
      const message = await process.receive(this.flags.timeout, cancelled);
      if (!message) break;
      if (message.type !== 'result' || !undecided.delete(message.name)) throw unexpected(message);
      results.push(resultOf(message, (performance.now() - jobStart) / 1000));
      [jobStart, hasStopped] = [performance.now(), message.isLast ?? false];
    }
    return { results, undecided: [...undecided], hasStopped, seconds: (jobStart - start) / 1000 };
  }

  async #judgeInOrder(
    process: WorkerProcess,
    { results, undecided, hasStopped }: Attempt,
  ): Promise<JobResult[]> {
    this.#hasFailedJob ||= results.some(({ passed }) => !passed);
    if (hasStopped) await this.#retire();
    if (hasStopped || undecided.length === 0) return results;

    this.#forgetProcess();
    // It has something to lose only if an earlier job ended in it.
    const hadFinishedJobs = process.sentNames.size > undecided.length;
    if (hadFinishedJobs && this.starter.worker.framework)
      this.#warnings.push(
        'A process ended in the middle of a job. Its last teardown did not run, and its own reports and coverage may be lost, even for the jobs that it had passed.',
      );
    if (process.wasCancelled) return results;
    return [...results, blame(undecided[0]!, await process.ended)];
  }

  async #judgeSideBySide(
    process: WorkerProcess,
    { results, undecided, seconds }: Attempt,
  ): Promise<JobResult[]> {
    this.#forgetProcess();
    const exit = await process.dismiss(this.starter.worker.startTimeout);
    const failures = results.filter(({ passed }) => !passed);
    if (undecided.length === 0) {
      this.#groupSize.learn(results.length, seconds);
      if (exit === 0 || (exit === FAILED_FILES && failures.length > 0)) return results;
      const message = describeEnd(exit);
      return results.map((result) =>
        result.passed ? { name: result.name, passed: false, message } : result,
      );
    }

    // The passes of a run that was cut short are not to be trusted, so those jobs run again.
    if (failures.length > 0 || process.wasCancelled) return failures;
    const names = [...process.sentNames];
    if (names.length === 1) return [blame(names[0]!, exit)];
    printMessage(
      `${describeExit(exit)} with ${names.length} jobs undecided, so they run again in smaller groups.`,
    );
    this.#groupSize.learn(names.length, null);
    // Each job may pass alone. The crash is then a failure all the same, unless retries allow for one.
    if (exit !== 'stopped' && this.flags.retries === 0)
      this.#errorsIfJobsPass.push(`${describeExit(exit)} while it ran ${formatNames(names, 3)}.`);
    return [];
  }
}

/** `measured` is the job's seconds by this process's clock. */
function resultOf(sent: ResultMessage, measured: number): JobResult {
  const { name, passed, seconds = Infinity, message, failures = [], hasPassedTest } = sent;
  const timed = { name, passed, seconds: seconds <= MAX_JOB_SECONDS ? seconds : measured };
  if (passed) return timed;
  const lines = [
    ...(message?.split('\n') ?? []),
    ...failures.map(({ test, error }) => describeFailure(test, error)),
  ];
  return { ...timed, message: messageOf(lines), ...(hasPassedTest && { evidence: 'report' }) };
}

function blame(name: string, exit: ExitStatus): JobResult {
  return { name, passed: false, message: `${describeExit(exit)} during this job, before it gave a result.` };
}

function describeEnd(exit: ExitStatus): string {
  if (exit === 'stopped')
    return 'The command did not end within --start-timeout after its last job, and was stopped.';
  return `${describeExit(exit)} after its last job.`;
}
