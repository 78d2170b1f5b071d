// The main loop of a runner that takes its jobs from a queue.
//
// A lease is a batch of jobs that the service has assigned to this runner. The runner calls `next`, which reports the
// results of the previous lease and returns a new lease, an instruction to wait, or the verdict on the whole queue.
//
// While a lease runs, the runner sends heartbeats. If the service hears nothing for `leaseSeconds`, it gives the jobs
// to other runners. The reply to a heartbeat can also cancel the lease, for example when another runner has finished
// the same jobs first. Both `next` and heartbeats are long polls: the service holds the request until it has news.
//
// A restore or a failover can take the service's database back to an earlier state. `next` then fails with `NoRecord`. The
// runner joins again, and the jobs whose results were lost run a second time.
import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS } from '../../limits.js';
import type { FinishedReply, NextReply } from '../../queue/protocol/leases.js';
import type { JobResult, Results } from '../../queue/protocol/results.js';
import { quote } from '../../refusal.js';
import { printMessage } from '../messages.js';
import type { Batch, Executor } from './executor.js';
import type { Runner } from './runner.js';
import { NoRecord, ServiceUnreachable } from './service-errors.js';
import type { WorkerClient } from './worker-client.js';

/** A runner gives up after so many. Raising this makes it try for longer behind an address that leads to two databases. */
const MAX_REJOINS = 10;

interface PollTiming {
  /**
   * How long the service may hold a long poll. A runner counts as alive while its poll is open, so a longer wait delays
   * the discovery that a runner has frozen.
   */
  waitSeconds: number;
  /**
   * The shortest time from the start of one poll to the start of the next. A server that is shutting down answers at
   * once, and would otherwise be polled in a tight loop.
   */
  minIntervalSeconds: number;
}

/** Sleeps until the next poll may start. `lastPollAt` is a reading of `performance.now()`. */
function waitOutInterval(
  { minIntervalSeconds }: PollTiming,
  lastPollAt: number,
  signal: AbortSignal,
): Promise<void> {
  return sleep(Math.max(0, lastPollAt + 1000 * minIntervalSeconds - performance.now()), undefined, {
    signal,
  });
}

/** Runs leases until the queue has a verdict. A name that is not in the runner's list never reaches the command. */
export async function runLeases(
  worker: WorkerClient,
  executor: Executor,
  runner: Runner,
  leaseSeconds: number,
): Promise<FinishedReply> {
  const timing: PollTiming = {
    waitSeconds: Math.min(10, leaseSeconds / 2),
    minIntervalSeconds: Math.min(0.5, leaseSeconds / 4),
  };
  const listedNames = new Set(runner.names);
  const { local, interrupt } = runner;
  let results: Results | null = null;
  let isIdle = false;
  for (let rejoins = 0; ;) {
    const lastPollAt = performance.now();
    let reply: NextReply;
    try {
      reply = await worker.next(results, timing.waitSeconds, interrupt);
    } catch (error) {
      if (!(error instanceof NoRecord) || ++rejoins > MAX_REJOINS) throw error;
      printMessage(
        "The service's database has gone back to an earlier state. Joining again, and some jobs may run twice.",
      );
      local.mayBeForgotten = true;
      results = null;
      await worker.rejoin(interrupt);
      continue;
    }
    if (reply.state === 'finished') return reply;
    if (reply.state === 'wait') {
      if (!isIdle) printMessage('Waiting for the other machines, to take over if one of them fails.');
      results = null;
      isIdle = true;
      await waitOutInterval(timing, lastPollAt, interrupt);
      continue;
    }
    const names = reply.jobs.map(({ name }) => name);
    const unlistedIndex = names.findIndex((name) => !listedNames.has(name));
    if (unlistedIndex >= 0)
      throw new Error(
        `The service handed out ${quote(String(names[unlistedIndex]))}, which is not in this runner's list.`,
      );
    const batch: Batch = { kind: 'Lease', number: reply.lease, names };
    results = await runLease(worker, batch, executor, timing);
    local.record(batch, results?.results ?? []);
    isIdle = false;
  }
}

/** Runs one lease while sending heartbeats. Returns the results to report, or null if it was cancelled with none. */
async function runLease(
  worker: WorkerClient,
  batch: Batch,
  executor: Executor,
  timing: PollTiming,
): Promise<Results | null> {
  const lease = batch.number;
  const cancelled = new AbortController();
  const ended = new AbortController();
  let heartbeatError: Error | undefined;
  // The command is stopped if the service cancels the lease, or rejects a heartbeat. An error that comes after the
  // command has ended is ignored, because it normally comes from aborting the last heartbeat.
  void heartbeatUntilCancelled(worker, lease, timing, ended.signal)
    .catch((error: Error) => (heartbeatError = ended.signal.aborted ? undefined : error))
    .then(() => cancelled.abort());
  const result = await executor
    .run(batch, { cancelled: cancelled.signal, confirmsPasses: true })
    .finally(() => ended.abort());

  if (heartbeatError) throw heartbeatError;
  const { results, seconds, killed, wasCancelled } = result;
  if (wasCancelled) {
    printMessage(
      `Lease ${lease} was stopped, as the queue no longer needs it. Its last call does not count.`,
    );
    if (results.length === 0) return null;
  }
  return { lease, seconds, results: withMessagesThatFit(results), ...(killed && { lost: true }) };
}

/** Drops the messages that would take the request beyond half of the size that the service accepts. */
function withMessagesThatFit(results: JobResult[]): JobResult[] {
  let bytesLeft = LIMITS.resultBytes / 2;
  return results.map((result) => {
    bytesLeft -= Buffer.byteLength(JSON.stringify(result.message ?? ''));
    return bytesLeft >= 0 ? result : { ...result, message: undefined };
  });
}

/**
 * Sends heartbeats, and resolves when the service cancels the lease. Rejects when `ended` aborts.
 *
 * An unreachable service does not stop the command, because the results still count if the service comes back, or if
 * this runner falls back to a fixed split. Nor does a lost lease, since stopping the command could hide a failure.
 */
async function heartbeatUntilCancelled(
  worker: WorkerClient,
  lease: number,
  timing: PollTiming,
  ended: AbortSignal,
): Promise<void> {
  for (let lastPollAt = performance.now(); ;) {
    await waitOutInterval(timing, lastPollAt, ended);
    lastPollAt = performance.now();
    try {
      if (await worker.heartbeat(lease, timing.waitSeconds, ended)) return;
    } catch (error) {
      if (!(error instanceof ServiceUnreachable || error instanceof NoRecord)) throw error;
    }
  }
}
