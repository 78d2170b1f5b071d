// Runs this machine's part of a fixed split. Every runner computes the same plan and runs its own part of it, called
// its shard. A runner learns nothing about the results of the others.
import { combineFiles } from '../../lists/job-list.js';
import { EFFORT } from '../../plans/effort.js';
import { makePlan, type Plan } from '../../plans/plan.js';
import { shardsOf } from '../../plans/shards.js';
import { modelFor } from '../../scheduling/model.js';
import type { Machines } from '../../scheduling/setup.js';
import { formatJobCount, describeShard, printMessage, formatDuration } from '../messages.js';
import type { JobExecutor } from './job-executor.js';
import { printLocalFailures } from './summary.js';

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
 * Runs the shard in batches. Returns true if no batch failed in this process, including any that ran from the queue
 * before a fallback. A job is skipped only if this same process has already seen it pass.
 */
export async function runShard(plan: Plan, shard: number, executor: JobExecutor): Promise<boolean> {
  const shardNames = shardsOf(plan)[shard]!.map(({ name }) => name!);
  const names = shardNames.filter((name) => !executor.passed.has(name));
  const passedCount = shardNames.length - names.length;
  printMessage(
    `${describeShard(plan, shard)}${passedCount > 0 ? `, of which ${passedCount} passed here already` : ''}.`,
  );

  const start = performance.now();
  const batchSize = executor.maxBatchSize(names);
  for (let first = 0, number = 1; first < names.length; first += batchSize, number++)
    await executor.run({ kind: 'Call', number, names: names.slice(first, first + batchSize) });

  if (executor.failed.length > 0) printLocalFailures(executor.failed);
  else if (names.length === 0) printMessage('There is nothing to run, so the command was not called.');
  else
    printMessage(
      `This shard passed: ${formatJobCount(names.length)} in ${formatDuration((performance.now() - start) / 1000)}.`,
    );
  return executor.failed.length === 0;
}
