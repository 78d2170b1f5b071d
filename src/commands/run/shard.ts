// Runs this machine's part of a fixed split. Every runner computes the same plan and runs its own part of it, called
// its shard. A runner learns nothing about the results of the others.
//
// Within the shard, the rules of a queue apply as far as one machine can follow them: retries, the limit on failures,
// the limits for a job whose command is killed, and the check for false passes at the end.
import { combineFiles } from '../../lists/job-list.js';
import { EFFORT } from '../../plans/effort.js';
import { makePlan, type Plan } from '../../plans/plan.js';
import { shardsOf } from '../../plans/shards.js';
import { modelFor } from '../../scheduling/model.js';
import type { Machines } from '../../scheduling/setup.js';
import { findFalsePasses } from '../../queue/protocol/false-passes.js';
import { isLostForGood, maxLeaseSize } from '../../queue/protocol/losses.js';
import { describeShard, printMessage } from '../messages.js';
import { MAX_REPORT_PROBES } from './call-executor.js';
import { groupedByFolder } from './command-line.js';
import { allSettled, type Batch, type Executor, finishAll } from './executor.js';
import type { RunFlags } from './flags.js';
import type { LocalJob, LocalResults } from './local-results.js';
import type { Runner } from './runner.js';
import { printShardVerdict } from './summary.js';

/**
 * How many jobs of other shards are run to see whether reports work, when a small shard has written none. Raising it
 * costs more calls when --report is wrong.
 */
const MAX_CONTROLS_FOR_REPORT = 2;

/**
 * Where batches cost nothing, a shard is cut into this many, so that its processes end together and --max-failures can
 * stop it early. Raising it sets up the fixtures of a file more often with --by test.
 */
const SMALL_BATCHES = 200;

/**
 * The plan for a runner that has lost its queue and falls back to a fixed split. It depends only on the names and the
 * speeds, because the runners of a queue may differ in their timing files and other flags, and must still get the same
 * plan.
 */
export function planByNames(names: string[], { setup }: Machines): Plan {
  const list = combineFiles([], { purpose: 'plan' }, names);
  return makePlan({ ...list, model: modelFor('min-max', setup.speeds), effort: EFFORT.default });
}

/**
 * Runs the shard, and returns true if no job has failed in this process, including any that ran from the queue before a
 * fallback. A job is skipped only if this same process has already seen it pass.
 */
export async function runShard(plan: Plan, { flags, executors, local }: Runner): Promise<boolean> {
  const shards = shardsOf(plan).map((jobs) => jobs.map(({ name }) => name!));
  const shardNames = shards[flags.shard]!;
  const names = shardNames.filter((name) => local.get(name)?.state !== 'passed');
  const passedCount = shardNames.length - names.length;
  printMessage(
    `${describeShard(plan, flags.shard)}${passedCount > 0 ? `, of which ${passedCount} passed here already` : ''}.`,
  );

  const start = performance.now();
  const runner = new ShardRunner(flags, executors, local);
  const notRunCount = await runner.runAll(firstBatches(names, flags, executors));
  const otherNames = shards.filter((_, shard) => shard !== flags.shard).flat();
  if (local.inState('failed').length === 0) await runner.failFalsePasses(otherNames);

  // This asks every job of the shard for its pass, so that no mistake above can make a shard green.
  const haveJobsPassed =
    local.inState('failed').length === 0 && shardNames.every((name) => local.get(name)?.state === 'passed');
  const remarks = await finishAll(executors, haveJobsPassed);
  const passed = haveJobsPassed && remarks.errors.length === 0;
  const seconds = (performance.now() - start) / 1000;
  printShardVerdict({ passed, jobCount: names.length, notRunCount, seconds }, local, remarks);
  return passed;
}

/** Divides the shard's names, which come largest first, into batches in the order in which they should start. */
function firstBatches(names: string[], flags: RunFlags, executors: Executor[]): string[][] {
  const executor = executors[0]!;
  const batchesOf = (size: number, part: string[]): string[][] =>
    inBatchesOf(Math.min(Math.ceil(size), executor.maxBatchSize(names)), part);
  if (executor.startsForEachBatch) {
    // Dealing the names out in turn gives each process about the same work.
    const hands = executors.map((_, hand) => names.filter((_name, i) => i % executors.length === hand));
    return hands.flatMap((hand) => batchesOf(Infinity, groupedByFolder(hand)));
  }
  const size = executors.length === 1 && !flags.maxFailures ? Infinity : names.length / SMALL_BATCHES;
  return batchesOf(size, names);
}

class ShardRunner {
  #batchCount = 0;
  #failedCount = 0;
  readonly #losses = new Map<string, number>();

  constructor(
    private readonly flags: RunFlags,
    private readonly executors: Executor[],
    private readonly local: LocalResults,
  ) {}

  /** Runs the jobs with their retries. Returns how many were left without a result because of --max-failures. */
  async runAll(batches: string[][]): Promise<number> {
    const firstBatchCount = batches.length;
    await allSettled(this.executors.map((executor) => this.#work(executor, batches, firstBatchCount)));
    return batches.flat().filter((name) => !this.local.get(name)).length;
  }

  /** Takes batches from the front of `batches`, which all the executors share, and puts back what must run again. */
  async #work(executor: Executor, batches: string[][], firstBatchCount: number): Promise<void> {
    const { retries, maxFailures = Infinity } = this.flags;
    while (batches.length > 0 && this.#failedCount < maxFailures) {
      const batch = this.#nextBatch(batches.shift()!);
      // With no retries a failure makes the shard red for good, so the other jobs of that call need no result.
      const options = { confirmsPasses: retries > 0, isFollowUp: batch.number > firstBatchCount };
      const { results, killed, hasStoppedEarly } = await executor.run(batch, options);
      this.local.record(batch, results);

      const failed = results.filter(({ passed }) => !passed).map(({ name }) => name);
      const toRetry = failed.filter((name) => this.local.get(name)!.failureCount <= retries);
      this.#failedCount += failed.length - toRetry.length;
      const decided = new Set(results.map(({ name }) => name));
      const undecided = batch.names.filter((name) => !decided.has(name));

      // Retries go first, so that --max-failures can stop the run early.
      const again = toRetry.length > 0 ? [toRetry] : [];
      if (killed && undecided.length > 0) {
        const smaller = this.#afterLoss(batch, undecided, killed);
        if (smaller.length === 0) this.#failedCount += undecided.length;
        again.push(...smaller);
      } else if (undecided.length > 0 && (retries > 0 || hasStoppedEarly)) again.push(undecided);
      batches.unshift(...again);
    }
  }

  /** Returns the smaller batches in which killed jobs run again. It is none if they have now been lost too often. */
  #afterLoss(batch: Batch, names: string[], killed: string): string[][] {
    // The jobs of a batch have always been lost equally often, because batches are only ever divided.
    const losses = (this.#losses.get(names[0]!) ?? 0) + 1;
    for (const name of names) this.#losses.set(name, losses);
    if (!isLostForGood({ losses })) return inBatchesOf(maxLeaseSize(losses, batch.names.length), names);
    const message = `${killed} This job has been lost ${losses} times, so it may be the cause.`;
    this.local.record(
      batch,
      names.map((name) => ({ name, passed: false, message })),
    );
    return [];
  }

  /**
   * Whether a pass is false can depend on jobs in other shards (see false-passes.ts). If this shard's own results leave
   * that open, jobs of the others are run as controls. Their results count for nothing else.
   */
  async failFalsePasses(otherNames: string[]): Promise<void> {
    const own = this.local.inState('passed');
    const known: Pick<LocalJob, 'name' | 'state' | 'evidence'>[] = [...own];
    const hasAny = (wanted: string): boolean => known.some(({ evidence }) => evidence === wanted);
    const needsTest = (): boolean => known.every(({ evidence }) => evidence === 'no_tests');
    const needsReport = (): boolean =>
      hasAny('no_report') &&
      !hasAny('report') &&
      known.length < Math.min(MAX_REPORT_PROBES, own.length + MAX_CONTROLS_FOR_REPORT);
    if (own.length === 0) return;

    const executor = this.executors[0]!;
    const maxSize = executor.maxBatchSize(otherNames);
    while (otherNames.length > 0 && (needsTest() || needsReport())) {
      if (known.length === own.length)
        printMessage(
          `No job of this shard has ${needsTest() ? 'run a test' : 'written a report'}. Trying jobs of other shards, only to see whether any does.`,
        );
      // The smallest jobs come last. The search for a test doubles its calls, since it may have to try the whole list.
      const size = needsTest() ? Math.min(maxSize, known.length - own.length + 1) : 1;
      const batch = this.#nextBatch(otherNames.splice(-size));
      const { results } = await executor.run(batch, { confirmsPasses: false, isFollowUp: true });
      for (const { name, evidence } of results) known.push({ name, state: 'passed', evidence });
    }
    for (const [{ name }, message] of findFalsePasses(known)) {
      const job = this.local.get(name);
      if (job) this.local.record(job.batch, [{ name, passed: false, message }]);
    }
  }

  #nextBatch(names: string[]): Batch {
    this.#batchCount++;
    return { kind: 'Call', number: this.#batchCount, names };
  }
}

function inBatchesOf(size: number, names: string[]): string[][] {
  return Array.from({ length: Math.ceil(names.length / size) || 0 }, (_, i) =>
    names.slice(i * size, (i + 1) * size),
  );
}
