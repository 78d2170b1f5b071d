// Decides how much of its share a machine takes in one lease.
//
// Every lease costs a startup, which argues for few of them. But a running job is never moved, so only a later lease
// can correct a wrong estimate. A lease therefore holds as much as would still end in time if the machine were slower
// than estimated. Leases grow as the estimates get better, and shrink as the share runs out.
import type { QueueState } from '../queue-state.js';
import { sumOf } from '../timing/statistics.js';
import type { Forecast } from './forecast.js';
import type { LookAhead } from './look-ahead.js';

/** The safety margin, in standard deviations of the speed. Raising it shrinks leases. */
const SPEED_MARGIN = 3.2;

/** A lease's jobs should take at least this many times its cost. Raising it makes fewer and coarser last leases. */
const MIN_WORK_PER_COST = 2.2;

/** At this many times its cost, a lease is large enough. Raising it saves startups, but corrects estimates later. */
const ENOUGH_WORK_PER_COST = 100;

/** Even a lease that seems free may hold this fraction of the share. Raising it saves requests, and balances less. */
const SMALL_PART_OF_SHARE = 0.03;

/** A job goes into a lease if this fraction of it fits. Raising it makes leases overshoot less, and adds leases. */
const FRACTION_TO_FIT = 0.75;

/** A lease that starts with `first`, and goes on with the asker's other jobs of the plan. */
export function fillLease(first: number, queue: QueueState, forecast: Forecast, plan: LookAhead): number[] {
  const { asker, sizes } = forecast;
  if (asker.maxJobs === 1) return [first];
  const jobs = new Set([first]);
  let room = Math.min(targetSize(forecast, plan), fairShare(queue, forecast)) - sizes[first]!;
  const tryToAdd = (job: number): boolean => {
    if (jobs.has(job)) return true;
    if (jobs.size === asker.maxJobs || FRACTION_TO_FIT * sizes[job]! > room) return false;
    jobs.add(job);
    room -= sizes[job]!;
    return true;
  };
  for (const job of plan.ownJobs) tryToAdd(job);
  for (const job of queue.waiting.after(plan.lastPlaced)) if (!tryToAdd(job)) break;
  return [...jobs];
}

function targetSize({ asker, machines, startupSize }: Forecast, { share }: LookAhead): number {
  // A machine that is alone will run every job anyway.
  const safe = machines.length === 1 ? share : share * Math.exp(-SPEED_MARGIN * asker.logStdDev);
  const enough = Math.max(ENOUGH_WORK_PER_COST * startupSize, SMALL_PART_OF_SHARE * share);
  const target = Math.max(MIN_WORK_PER_COST * startupSize, Math.min(safe, enough));
  // A remainder that is smaller than the cost of a lease is not worth another one.
  return share - target < startupSize ? share : target;
}

/**
 * The asker's part of the whole list, by the declared speeds alone. No lease is filled beyond it. Early estimates can be
 * far off: after one short job, a machine that is a second late seems hours late, and the plan gives the asker
 * everything.
 */
function fairShare({ jobs, machines: declared }: QueueState, { asker, machines }: Forecast): number {
  const totalSpeed = sumOf(machines, ({ machine }) => declared[machine]!.speed);
  return (jobs.length * declared[asker.machine]!.speed) / totalSpeed;
}
