// A large job on a slow machine decides the whole round. So before a machine of uncertain speed takes such a job, it
// runs a few small ones, called *probes*. They are real work, and cost only the delay to the large job. If they show
// that the machine is slow, the next look-ahead gives the large job to another.
import type { QueueState } from '../queue-state.js';
import { sumOf } from '../timing/statistics.js';
import { type Forecast, sizeOfLease } from './forecast.js';
import type { LookAhead } from './look-ahead.js';

/**
 * A job is risky if it would outlast the round on a machine that is this many standard deviations slower than
 * estimated. Raising it makes machines probe before smaller jobs.
 */
const RISKY_DEVIATIONS = 4.5;

/** The fraction of the risky job's size that probes may take, for each unit of `logStdDev`. Raising it probes longer. */
const PROBE_BUDGET = 0.035;

/** The most probes in a lease, and the most leases that a machine probes with. Raising it makes probes smaller. */
const PROBE_COUNT = 4;

/** The largest probe, as a fraction of the risky job. Raising it lets lists with no small jobs be probed. */
const MAX_PROBE_SIZE = 0.13;

/** A lease is cheap if it costs less than this fraction of the budget. Raising it spends more on startups. */
const CHEAP_LEASE = 0.2;

/** The small jobs that the asker should run before `job`, or none. */
export function probesBefore(job: number, queue: QueueState, forecast: Forecast, plan: LookAhead): number[] {
  const { asker, machines, sizes, startupSize } = forecast;
  const [size, reported] = [sizes[job]!, queue.leasesReportedBy(asker.machine)];
  const isRisky = (size / asker.speed) * Math.exp(RISKY_DEVIATIONS * asker.logStdDev) > plan.makespan;
  if (!isRisky || machines.length === 1 || reported.length >= PROBE_COUNT) return [];
  const budget = PROBE_BUDGET * asker.logStdDev * size;
  const spent = sumOf(reported, (lease) => startupSize + sizeOfLease(queue, lease));
  if (spent + startupSize / 2 >= budget) return [];

  // A tiny job shows nothing. If none is at least half of the size that is wanted, larger ones are allowed.
  const wanted = Math.max(budget, startupSize) / PROBE_COUNT;
  const largestUpTo = (limit: number): number => sizes[queue.waiting.next(job, limit) ?? -1] ?? 0;
  let limit = wanted;
  while (largestUpTo(limit) < wanted / 2 && spent + 2 * limit < MAX_PROBE_SIZE * size) limit *= 2;

  // Where leases are cheap, probes go out one by one, so that the look-ahead can act on each.
  const count = CHEAP_LEASE * budget > startupSize ? 1 : Math.min(asker.maxJobs, PROBE_COUNT);
  const probes: number[] = [];
  let room = count * wanted;
  for (const probe of queue.waiting.after(job, limit)) {
    room -= sizes[probe]!;
    if (probes.push(probe) === count || room <= 0) break;
  }
  return probes;
}
