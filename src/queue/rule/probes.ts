// A large job on the wrong machine decides the round, so a machine of unknown speed first shows it on small ones.
import type { QueueState } from '../queue-state.js';
import { sumOf } from '../timing/statistics.js';
import { loadOf } from './load.js';
import type { Plan } from './look-ahead.js';
import type { Outlook } from './outlook.js';

/** A job is at stake if it would outlast the round on a machine that is so many doubts slower than believed. */
const STAKE = 3;

/** The part of that job that may go into probes and their costs, for each unit of doubt. */
const BUDGET = 0.04;

/** Several jobs tell more than one. They go in one lease, unless the budget would pay for so many. */
const PROBES = 4;
const AS_GOOD_AS_FREE = 20;
const MAX_LEASES = 6;

/** A tiny job tells nothing. Where there is none of half the size wanted, one up to this part of the stake will do. */
const LARGEST_PROBE = 0.06;

/** Small jobs to run before `job`, or none. */
export function probesBefore(
  job: number,
  queue: QueueState,
  { asker, machines, sizes, cost }: Outlook,
  plan: Plan,
): number[] {
  const [stake, reported] = [sizes[job]!, queue.leasesReportedBy(asker.machine)];
  const isAtStake = (stake / asker.speed) * Math.exp(STAKE * asker.doubt) > plan.horizon;
  if (!isAtStake || machines.length === 1 || reported.length >= MAX_LEASES) return [];
  const budget = BUDGET * asker.doubt * stake;
  const spent = sumOf(reported, (lease) => cost + loadOf(queue, lease).size);
  if (spent + cost / 2 >= budget) return [];

  const wanted = Math.max(budget, cost) / PROBES;
  const sizeUpTo = (limit: number): number => sizes[queue.waiting.next(job, limit) ?? -1] ?? 0;
  let limit = wanted;
  while (sizeUpTo(limit) < wanted / 2 && spent + 2 * limit < LARGEST_PROBE * stake) limit *= 2;

  const count = AS_GOOD_AS_FREE * cost < budget ? 1 : Math.min(asker.maxJobs, PROBES);
  const probes: number[] = [];
  let room = count * wanted;
  for (const probe of queue.waiting.after(job, limit)) {
    room -= sizes[probe]!;
    if (probes.push(probe) === count || room <= 0) break;
  }
  return probes;
}
