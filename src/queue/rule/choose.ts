// The queue's rule, which chooses the jobs for a worker that asks for work. docs/queue-rule.md gives an overview.
//
// 1. Predict when each machine comes free (forecast.ts), from the speeds that ../timing/ estimates.
// 2. Plan the waiting jobs on all the machines, and see which fall to the asker (look-ahead.ts).
// 3. If its first job is too large to risk on an unknown speed, give it small ones first (probes.ts).
// 4. Otherwise give it that job, and as much more of its share as is safe (lease-size.ts).
// 5. If nothing falls to it, it backs up another machine (backups.ts), or waits.
//
// The rule is a heuristic with no proved ratio. It depends only on the queue's state and the time, and it only
// proposes: ../protocol/leases.ts decides what may be leased.
import type { QueueState } from '../queue-state.js';
import type { Worker } from '../records.js';
import { chooseBackup } from './backups.js';
import { type Forecast, forecastFor, lastSeen } from './forecast.js';
import { fillLease } from './lease-size.js';
import { lookAhead } from './look-ahead.js';
import { probesBefore } from './probes.js';

/**
 * A wait is short if it is this fraction of `leaseSeconds`, or of the round so far. Raising it lets workers idle for
 * longer, in the hope of a better machine.
 */
const SHORT_WAIT = 1 / 64;

/** The jobs that an idle worker should take now, the most pressing first. With none, it waits. */
export function choose(queue: QueueState, worker: Worker, now: number): number[] {
  if (queue.waiting.count === 0 && !queue.settings.backups) return [];
  const forecast = forecastFor(queue, worker, now);
  const jobs = chooseBy(queue, forecast);
  if (jobs.length > 0 || (forecast.hasTimeUnit && queue.round.number === 1)) return jobs;

  // With no unit of time, an absent machine never seems late. And a rerun often brings back only one machine. In both
  // cases the asker waits a short time for the absent ones, and then plans without them.
  const since = now - SHORT_WAIT * queue.settings.leaseSeconds;
  const machines = forecast.machines.filter(
    ({ machine, lease }) => machine === worker.machine || lease || lastSeen(queue, machine) > since,
  );
  return machines.length < forecast.machines.length ? chooseBy(queue, { ...forecast, machines }) : [];
}

function chooseBy(queue: QueueState, forecast: Forecast): number[] {
  const plan = lookAhead(queue, forecast);
  // If no large job fell to the asker, it starts with the largest of the small ones that fits its share.
  const first = plan.ownJobs[0] ?? queue.waiting.next(plan.lastPlaced, plan.share);
  if (first === undefined) return queue.settings.backups ? chooseBackup(queue, forecast) : [];
  const probes = probesBefore(first, queue, forecast, plan);
  return probes.length > 0 ? probes : fillLease(first, queue, forecast, plan);
}

/** The seconds after which a waiting worker should be considered again, since others become late as time passes. */
export function recheckDelay({ round, settings, counts }: QueueState, now: number): number {
  if (counts.waiting === 0 && !settings.backups) return settings.leaseSeconds;
  const age = now - (round.firstLeaseAt ?? round.startedAt);
  // `leaseSeconds` says little about how long jobs take, so it matters far less once one has been handed out.
  const minAge = SHORT_WAIT * settings.leaseSeconds * (round.firstLeaseAt === null ? 1 : SHORT_WAIT);
  return SHORT_WAIT * Math.max(age, minAge);
}
