// Takes leases, runs them and keeps them alive, until the queue has a verdict.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Results } from '../../queue/protocol/results.js';
import type { Verdict } from '../../queue/records.js';
import { quote } from '../../refusal.js';
import { say } from '../messages.js';
import type { Calls } from './job-executor.js';
import { OutOfReach } from './service-client.js';
import type { Worker } from './worker-client.js';

/** In seconds. */
interface Pace {
  /** How long a request is held. A frozen runner counts as heard for that long, so it is short. */
  wait: number;
  /** From the start of one to the start of the next at least, since a replica that is stopping answers at once. */
  gap: number;
}

function restOfGap({ gap }: Pace, since: number, signal: AbortSignal): Promise<void> {
  return sleep(Math.max(0, since + 1000 * gap - performance.now()), undefined, { signal });
}

export async function takeLeases(
  worker: Worker,
  listed: Set<string>,
  calls: Calls,
  leaseSeconds: number,
): Promise<Verdict> {
  const pace: Pace = { wait: Math.min(10, leaseSeconds / 2), gap: Math.min(0.5, leaseSeconds / 4) };
  let [results, isIdle]: [Results | null, boolean] = [null, false];
  for (;;) {
    const asked = performance.now();
    const offer = await worker.next(results, pace.wait, calls.interrupt);
    if (offer.state === 'finished') return offer;
    if (offer.state === 'wait') {
      if (!isIdle) say('Waiting for the other machines, to take over if one of them fails.');
      [results, isIdle] = [null, true];
      await restOfGap(pace, asked, calls.interrupt);
      continue;
    }
    const names = offer.jobs.map(({ name }) => name);
    const stranger = names.findIndex((name) => !listed.has(name));
    if (stranger >= 0)
      throw new Error(
        `The service handed out ${quote(String(names[stranger]))}, which is not in this runner's list.`,
      );
    [results, isIdle] = [await runLease(worker, offer.lease, names, calls, pace), false];
  }
}

/** Null if the queue had no more need of it. */
async function runLease(
  worker: Worker,
  lease: number,
  names: string[],
  calls: Calls,
  pace: Pace,
): Promise<Results | null> {
  const [needless, ended] = [new AbortController(), new AbortController()];
  let refusal: Error | undefined;
  void untilNeedless(worker, lease, pace, ended.signal)
    .catch((error: Error) => (refusal = ended.signal.aborted ? undefined : error))
    .then(() => needless.abort());
  const outcome = await calls
    .make({ kind: 'Lease', number: lease, names }, needless.signal)
    .finally(() => ended.abort());

  if (refusal) throw refusal;
  if (!outcome) {
    say(`Lease ${lease} was stopped, as the queue no longer needs it. Its output does not count.`);
    return null;
  }
  const { passed, seconds, times } = outcome;
  return { lease, seconds, results: names.map((name) => ({ name, passed, seconds: times.get(name) })) };
}

/** An outage stops no call: its work counts if the service comes back, and in a fallback too. */
async function untilNeedless(worker: Worker, lease: number, pace: Pace, ended: AbortSignal): Promise<void> {
  for (let asked = performance.now(); ;) {
    await restOfGap(pace, asked, ended);
    asked = performance.now();
    try {
      if (await worker.heartbeat(lease, pace.wait, ended)) return;
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw error;
    }
  }
}
