// Everything that a round's reports say about time. The model is
//
//   a lease's seconds = startup + size × secondsPerSize / speed
//
// and its unknowns are estimated in turn: the startup (startup.ts), then each machine's speed (speeds.ts), and then
// `secondsPerSize`. The estimates depend only on the stored records, so every replica arrives at the same ones.
import { median } from '../../median.js';
import type { QueueState } from '../queue-state.js';
import type { Lease, Machine, RoundRecord } from '../records.js';
import { expectedSpeeds } from './machine-memory.js';
import { sampleOf } from './samples.js';
import { sizesOf } from './sizes.js';
import { type Rate, ratesOf, type SpeedEstimate, speedsFrom } from './speeds.js';
import { confirmedStartup, estimateStartup, workSeconds } from './startup.js';
import { sumOf, totalWeight, type Weighted, weightedMean } from './statistics.js';

/** The arrays are indexed by machine. */
export interface Estimates {
  rates: (Rate | null)[];
  speeds: SpeedEstimate[];
  /** The seconds that a size of 1 takes at speed 1, or 0 if that is unknown. Its weight is the size that was timed. */
  secondsPerSize: Weighted;
  /** The seconds that a lease takes besides its jobs. */
  startup: number;
  /** The seconds that the way to a worker and back adds to each lease. */
  transit: number;
  /** The length of a perfectly balanced round at the expected speeds, in sizes at speed 1. */
  evenLoad: number;
}

/** Remembered seconds count as a lease of this fraction of a balanced round. Raising it adapts to a slow day later. */
const WEIGHT_OF_MEMORY = 0.06;

/** A machine is judged by its first and its latest this many leases. Raising it makes each choice slower. */
const LEASES_READ = 10;

/** A `leaseCost` is a startup in seconds at speed 1. Dividing it by this speed gives the seconds on the fleet. */
export function typicalSpeed(machines: readonly Machine[]): number {
  return median(machines.map(({ speed }) => speed));
}

/** The rule acts on the likeliest startup. Whatever is reported or remembered rests on the confirmed one. */
type StartupKind = 'likeliest' | 'confirmed';

/** `reported` has the leases to learn from, for each machine. */
export function estimate(
  { prior, machines, jobs }: Omit<RoundRecord, 'leases'>,
  reported: Lease[][],
  kind: StartupKind,
): Estimates {
  const samples = reported.map((own) => own.flatMap((lease) => sampleOf(jobs, lease) ?? []));
  const seen = samples.filter((own) => own.length > 0);
  const expected = expectedSpeeds(prior, machines);
  const evenLoad = jobs.length / sumOf(expected, ({ speed }) => speed);
  const remembered = { value: sizesOf(jobs).mean, weight: prior.inSeconds ? WEIGHT_OF_MEMORY * evenLoad : 0 };

  // This is a mean and not a median, since it has to predict sums.
  function secondsPerSizeAt(speeds: SpeedEstimate[], startup: number): Weighted {
    const measured = samples.flatMap((own, machine) =>
      own.map((sample) => ({
        value: (speeds[machine]!.speed * workSeconds(sample, startup)) / sample.estimatedSize,
        weight: sample.estimatedSize * Math.min(1, sample.weight),
      })),
    );
    const all = [...measured, remembered];
    return { value: weightedMean(all) || 0, weight: totalWeight(all) };
  }

  const rough = secondsPerSizeAt(expected, 0).value;
  const declared = prior.leaseCost / typicalSpeed(machines);
  const likeliest = seen.length > 0 ? estimateStartup(seen, declared, evenLoad * rough) : declared;
  const startup = kind === 'likeliest' ? likeliest : confirmedStartup(seen, likeliest);
  const rates = ratesOf(samples, startup, prior.scatter, rough);
  const speeds = speedsFrom(expected, rates);
  const secondsPerSize = secondsPerSizeAt(speeds, startup);
  const transit = median(seen.map((own) => own.at(-1)!.transit)) || 0;
  return { rates, speeds, secondsPerSize, startup, transit, evenLoad };
}

/** After its first leases, a machine's reports are taken up in groups, so that the estimates change less often. */
function countTakenUp({ length }: readonly Lease[]): number {
  return length < LEASES_READ ? length : length - (length % LEASES_READ);
}

/** A few of one machine's reported leases: the first, which are the longest, and the latest, which show a change. */
export function leasesToRead(reported: readonly Lease[]): Lease[] {
  const count = countTakenUp(reported);
  const latest = reported.slice(Math.max(LEASES_READ, count - LEASES_READ), count);
  return [...reported.slice(0, LEASES_READ), ...latest];
}

const cache = new WeakMap<QueueState, { key: string } & Partial<Record<StartupKind, Estimates>>>();

/** The estimates of a queue's current round. Their cost does not grow with the length of the round. */
export function estimatesOf(queue: QueueState, kind: StartupKind): Estimates {
  const reported = queue.machines.map((_, machine) => queue.leasesReportedBy(machine));
  // Reports are only ever added, so their count and the number of the last one identify those that are read.
  const key = reported.map((own) => `${countTakenUp(own)} ${own[countTakenUp(own) - 1]?.number}`).join();
  if (cache.get(queue)?.key !== key) cache.set(queue, { key });
  const round = { prior: queue.settings.prior, machines: queue.machines, jobs: queue.jobs };
  return (cache.get(queue)![kind] ??= estimate(round, reported.map(leasesToRead), kind));
}
