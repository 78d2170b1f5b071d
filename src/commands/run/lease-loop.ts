// Takes leases, runs them and keeps them alive, until the queue has a verdict.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Results } from '../../queue/protocol/results.js';
import type { Verdict } from '../../queue/records.js';
import { quote } from '../../refusal.js';
import { printMessage } from '../messages.js';
import type { JobExecutor } from './job-executor.js';
import { ServiceUnreachable } from './service-client.js';
import type { WorkerClient } from './worker-client.js';

/** In seconds. */
interface PollTiming {
  /** How long a request is held. A frozen runner counts as heard for that long, so it is short. */
  waitSeconds: number;
  /** From the start of one to the start of the next at least, since a replica that is stopping answers at once. */
  minIntervalSeconds: number;
}

function waitOutInterval(
  { minIntervalSeconds: gap }: PollTiming,
  since: number,
  signal: AbortSignal,
): Promise<void> {
  return sleep(Math.max(0, since + 1000 * gap - performance.now()), undefined, { signal });
}

export async function runLeases(
  worker: WorkerClient,
  listedNames: Set<string>,
  executor: JobExecutor,
  leaseSeconds: number,
): Promise<Verdict> {
  const timing: PollTiming = {
    waitSeconds: Math.min(10, leaseSeconds / 2),
    minIntervalSeconds: Math.min(0.5, leaseSeconds / 4),
  };
  let [results, isIdle]: [Results | null, boolean] = [null, false];
  for (;;) {
    const asked = performance.now();
    const reply = await worker.next(results, timing.waitSeconds, executor.interrupt);
    if (reply.state === 'finished') return reply;
    if (reply.state === 'wait') {
      if (!isIdle) printMessage('Waiting for the other machines, to take over if one of them fails.');
      [results, isIdle] = [null, true];
      await waitOutInterval(timing, asked, executor.interrupt);
      continue;
    }
    const names = reply.jobs.map(({ name }) => name);
    const unlistedIndex = names.findIndex((name) => !listedNames.has(name));
    if (unlistedIndex >= 0)
      throw new Error(
        `The service handed out ${quote(String(names[unlistedIndex]))}, which is not in this runner's list.`,
      );
    [results, isIdle] = [await runLease(worker, reply.lease, names, executor, timing), false];
  }
}

/** Null if the queue had no more need of it. */
async function runLease(
  worker: WorkerClient,
  lease: number,
  names: string[],
  executor: JobExecutor,
  timing: PollTiming,
): Promise<Results | null> {
  const [cancelled, ended] = [new AbortController(), new AbortController()];
  let heartbeatError: Error | undefined;
  void heartbeatUntilCancelled(worker, lease, timing, ended.signal)
    .catch((error: Error) => (heartbeatError = ended.signal.aborted ? undefined : error))
    .then(() => cancelled.abort());
  const result = await executor
    .run({ kind: 'Lease', number: lease, names }, cancelled.signal)
    .finally(() => ended.abort());

  if (heartbeatError) throw heartbeatError;
  if (!result) {
    printMessage(`Lease ${lease} was stopped, as the queue no longer needs it. Its output does not count.`);
    return null;
  }
  const { passed, seconds, times } = result;
  return { lease, seconds, results: names.map((name) => ({ name, passed, seconds: times.get(name) })) };
}

/** An outage stops no call: its work counts if the service comes back, and in a fallback too. */
async function heartbeatUntilCancelled(
  worker: WorkerClient,
  lease: number,
  timing: PollTiming,
  ended: AbortSignal,
): Promise<void> {
  for (let asked = performance.now(); ;) {
    await waitOutInterval(timing, asked, ended);
    asked = performance.now();
    try {
      if (await worker.heartbeat(lease, timing.waitSeconds, ended)) return;
    } catch (error) {
      if (!(error instanceof ServiceUnreachable)) throw error;
    }
  }
}
