// The executor (see executor.ts) that calls the user's test command with the names of the jobs.
//
// A job is the name of a test or a test file. A batch is normally one call of the user's test command, with the names as
// arguments. If that call leaves some jobs undecided (see call-outcome.ts), further calls decide them:
// - A call that ran out of time is repeated in smaller calls, so only a job that is too slow alone fails.
// - A job that is missing from a passing call's report runs again alone.
// - The jobs whose tests passed in a failed call run again together, to pass by exit code.
import { setTimeout as sleep } from 'node:timers/promises';
import type { JobResult } from '../../queue/protocol/results.js';
import { formatJobCount, printMessage, formatNames, formatDuration } from '../messages.js';
import { type FinishedCall, type JobOutcome, outcomesOf } from './call-outcome.js';
import { describeExit, SHUTDOWN_PAUSE_MS } from './child-process.js';
import { groupedByFolder, maxNamesThatFit, withNames } from './command-line.js';
import {
  type Batch,
  type BatchOptions,
  type BatchResult,
  type Executor,
  GroupSize,
  type Remarks,
} from './executor.js';
import type { RunFlags } from './flags.js';
import { type Launcher, withUniqueId } from './launcher.js';
import { prepareReport } from './report.js';
import type { NamesTaken } from './shell-script.js';

/**
 * While no report has mentioned a job, this many jobs are run alone to see whether any writes one. After that, --report
 * is taken to be wrong. Raising it costs such a run more calls, and lowering it could miss the jobs that do write one.
 */
export const MAX_REPORT_PROBES = 8;

/** Even an explained exit is held back (see SHUTDOWN_PAUSE_MS), but only for this fraction of the call's time. */
const PAUSE_PER_SECOND = 0.02;

export class CallExecutor implements Executor {
  readonly startsForEachBatch = true;
  readonly #callSize: GroupSize;
  #reportsWork = false;
  /** How many calls of one job have passed with no report, while no report had mentioned a job. */
  #probeCount = 0;
  /** The jobs that passed although the report did not mention them. */
  readonly #unchecked = new Map<string, JobResult>();

  constructor(
    private readonly flags: RunFlags,
    private readonly launcher: Launcher,
    private readonly listedNames: string[],
    private readonly namesTaken: NamesTaken,
  ) {
    this.#callSize = new GroupSize(flags.timeout);
  }

  /** The largest batch of these names that --max-jobs, the command and the length of a command line allow. */
  maxBatchSize(names: string[]): number {
    if (this.namesTaken === 'one') return 1;
    return Math.min(this.flags.maxJobs, maxNamesThatFit(this.flags.command, names));
  }

  async run(batch: Batch, options: BatchOptions): Promise<BatchResult> {
    const label = `${batch.kind} ${batch.number}`;
    printMessage(`${label} has ${formatJobCount(batch.names.length)}: ${formatNames(batch.names, 3)}`);
    const result: BatchResult = { results: [], seconds: 0 };
    // The names that are still to be called, as a stack of groups, and those that are to be run alone.
    const groups = [groupedByFolder(batch.names)];
    const alone: string[] = [];

    for (let isFirst = true; groups.length + alone.length > 0; isFirst = false) {
      if (groups.length === 0 && !this.#reportsWork && this.#probeCount >= MAX_REPORT_PROBES) {
        for (const name of alone) result.results.push({ name, passed: true, evidence: 'no_report' });
        break;
      }
      const group = groups.pop() ?? [alone.shift()!];
      const names = group.slice(0, this.#callSize.max);
      if (names.length < group.length) groups.push(group.slice(names.length));
      if (!isFirst)
        printMessage(`${label} goes on with ${formatJobCount(names.length)}: ${formatNames(names, 3)}`);

      const call = await this.#call(batch, names, { ...options, isFollowUp: options.isFollowUp || !isFirst });
      if (!call) return { ...result, wasCancelled: true };
      const namesWith = (wanted: JobOutcome): string[] => names.filter((_, i) => call.outcomes[i] === wanted);
      const decided = call.outcomes.filter((outcome) => typeof outcome === 'object');
      for (const decision of decided) result.results.push(decision);
      result.seconds += (call.seconds * decided.length) / names.length;

      if (call.outcomes.includes('killed')) return { ...result, killed: `${describeExit(call.exit)}.` };
      for (const name of spreadOut(namesWith('unreported'))) alone.push(name);
      const again = [
        ...namesWith('out of time'),
        ...(options.confirmsPasses ? namesWith('unconfirmed') : []),
      ];
      if (again.length > 0) groups.push(again);
    }
    return result;
  }

  /** Warns of the passes that rest on the exit code alone. */
  async finish(): Promise<Remarks> {
    // Once reports are known to work, a pass with none is taken back, and is listed as a failure.
    const names = [...this.#unchecked.values()]
      .filter(({ evidence }) => !(evidence && this.#reportsWork))
      .map(({ name }) => name);
    const warnings = [];
    if (this.namesTaken === 'none')
      warnings.push('The script never uses its arguments, so it ignores the names. Write "$@" for them.');
    if (names.length > 0 && !this.#reportsWork)
      warnings.push(
        `The report ${this.flags.report} never matched a name on this runner, so nothing checked that every name ran.`,
      );
    else if (names.length > 0)
      warnings.push(
        `${formatJobCount(names.length)} passed with no test under its name in the report: ${formatNames(names, 3)}`,
      );
    return { warnings, errors: [] };
  }

  /** Calls the command once. Returns null if the call was cancelled. */
  async #call(
    { kind, number }: Batch,
    names: string[],
    { cancelled, isFollowUp }: BatchOptions,
  ): Promise<(FinishedCall & { seconds: number; outcomes: JobOutcome[] }) | null> {
    const { command, report: template, reading: options, timeout } = this.flags;
    const { launcher } = this;
    const uniqueId = launcher.uniqueId(number);
    const path = template && withUniqueId(template, uniqueId);
    const asideId = isFollowUp ? uniqueId : undefined;
    const readReport = path
      ? await prepareReport({ path, names, listedNames: this.listedNames, options, asideId })
      : null;

    const timedOut = timeout === undefined ? undefined : AbortSignal.timeout(Math.ceil(1000 * timeout));
    const stop = AbortSignal.any([cancelled ?? [], timedOut ?? []].flat());
    const start = performance.now();
    const exit = await launcher.run(
      withNames(
        command.map((word) => withUniqueId(word, uniqueId)),
        names,
      ),
      {},
      stop,
    );
    const seconds = (performance.now() - start) / 1000;
    const report = (await readReport?.(exit === 0)) ?? null;

    const isUnexplained =
      exit !== 0 && exit !== 'stopped' && !(report?.state === 'read' && report.failures.length > 0);
    await sleep(Math.min(SHUTDOWN_PAUSE_MS, isUnexplained ? Infinity : 1000 * PAUSE_PER_SECOND * seconds));
    launcher.interrupt.throwIfAborted();
    if (exit === 'stopped' && stop.reason !== timedOut?.reason) return null;

    this.#reportsWork ||= report?.state === 'read' && report.jobs.size + report.otherJobs.length > 0;
    const call = { command, names, exit, report, reportsWork: this.#reportsWork };
    const outcomes = outcomesOf(call);
    this.#learnFrom(call, outcomes, seconds);
    if (report && report.state !== 'read' && exit !== 'stopped')
      printMessage(`The report ${path} gave no times. ${report.problem}`);
    printOutcomes(`${kind} ${number}`, call, outcomes, seconds);
    return { ...call, seconds, outcomes };
  }

  #learnFrom({ names, exit, report }: FinishedCall, outcomes: JobOutcome[], seconds: number): void {
    this.#callSize.learn(names.length, exit === 'stopped' ? null : seconds);

    for (const outcome of outcomes) {
      if (!report || typeof outcome === 'string' || !outcome.passed) continue;
      if (outcome.evidence === 'no_report') this.#probeCount++;
      if (outcome.evidence === 'no_report' || !outcome.evidence) this.#unchecked.set(outcome.name, outcome);
    }
  }
}

/** Reorders the names so that the first few are spread over all of them, since neighbours tend to behave alike. */
function spreadOut(names: string[]): string[] {
  const step = Math.ceil(names.length / MAX_REPORT_PROBES);
  return [...names.keys()].sort((a, b) => (a % step) - (b % step)).map((i) => names[i]!);
}

function printOutcomes(
  label: string,
  { names, exit }: FinishedCall,
  outcomes: JobOutcome[],
  seconds: number,
): void {
  const after = `after ${formatDuration(seconds)}`;
  const unreported = names.filter((_, i) => outcomes[i] === 'unreported');
  if (outcomes.some((outcome) => typeof outcome === 'object' && !outcome.passed))
    printMessage(
      `${label} FAILED ${after}. ${exit === 0 ? 'The command exited with 0, but a job did not pass' : describeExit(exit)}.`,
    );
  if (outcomes.includes('out of time'))
    printMessage(
      `${label} ran past --timeout with ${formatJobCount(names.length)}, so they go into smaller calls.`,
    );
  if (outcomes.includes('killed')) printMessage(`${label} was lost ${after}. ${describeExit(exit)}.`);
  if (unreported.length > 0)
    printMessage(
      `The report lacks ${formatNames(unreported, 3)}, so ${unreported.length === 1 ? 'it runs' : 'each runs'} again alone.`,
    );
}
