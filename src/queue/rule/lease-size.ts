// How much of its share a machine takes at once. Each lease costs, but only a later one can correct an earlier.
import type { QueueState } from '../queue-state.js';
import { loadFrom } from './load.js';
import type { Plan } from './look-ahead.js';
import type { Outlook } from './outlook.js';

/** A lease should end within the share even if the machine, or its jobs, are off by so many standard deviations. */
const MARGIN_OF_SPEED = 3.3;
const MARGIN_OF_JOBS = 1.7;

/** A lease is worth at least so many times its cost, and nothing is gained beyond so many. */
const MIN_COSTS = 2.5;
const ENOUGH_COSTS = 100;

/** No lease is quite free, and this part of a share is too small to unbalance a round. */
const SMALLEST_PART = 0.03;

/** A job goes in if this part of it fits. */
const FIT = 0.6;

/** One job may mislead, so a first lease that costs is made up to so many, with this part of the share for each doubt. */
const WITNESSES = 7;
const PART_OF_WITNESSES = 0.12;

/** `first`, and what goes with it. */
export function leaseAround(first: number, queue: QueueState, outlook: Outlook, plan: Plan): number[] {
  const { asker, sizes, cost } = outlook;
  if (asker.maxJobs === 1) return [first];
  const [jobs, target] = [new Set([first]), targetOf(queue, outlook, plan)];
  let room = target - sizes[first]!;
  const take = (job: number): boolean => {
    if (jobs.has(job)) return true;
    if (jobs.size === asker.maxJobs || FIT * sizes[job]! > room) return false;
    jobs.add(job);
    room -= sizes[job]!;
    return true;
  };
  plan.own.forEach(take);
  for (const job of queue.waiting.after(plan.placed.at(-1))) if (!take(job)) break;

  if (cost > 0 && target < plan.share && queue.leasesReportedBy(asker.machine).length === 0) {
    for (const job of queue.waiting.after(
      first,
      (PART_OF_WITNESSES * asker.doubt * plan.share) / WITNESSES,
    )) {
      if (jobs.size >= Math.min(asker.maxJobs, WITNESSES)) break;
      jobs.add(job);
    }
  }
  return [...jobs];
}

function targetOf(
  queue: QueueState,
  { asker, machines, cost, scatter }: Outlook,
  { own, share }: Plan,
): number {
  const { size, spread } = loadFrom(queue, own);
  const ofJobs = size > 0 ? scatter * Math.sqrt((spread * size) / share) : 0;
  const margin =
    machines.length === 1 ? 0 : Math.hypot(MARGIN_OF_SPEED * asker.doubt, MARGIN_OF_JOBS * ofJobs);
  const enough = Math.max(ENOUGH_COSTS * cost, SMALLEST_PART * share);
  const target = Math.max(MIN_COSTS * cost, Math.min(share * Math.exp(-margin), enough));
  // What would be left is not worth another lease.
  return share - target < cost ? share : target;
}
