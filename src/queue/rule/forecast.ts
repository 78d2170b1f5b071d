// Predicts when each machine will come free, which is what the rest of the rule plans with.
//
// Times in the rule count from now, and their unit is the time that a size of 1 takes at speed 1. So the rule behaves
// the same whether jobs take milliseconds or hours. Until something has been timed, that unit is unknown, and no time
// seems to pass.
//
// A lease that is 10 s overdue is expected to need 10 s more, and the same holds for a machine that has not come to
// ask. So a short delay changes little, and a long one gradually hands the machine's share to the others.
import type { QueueState } from '../queue-state.js';
import type { Lease, Worker } from '../records.js';
import { type Estimates, estimatesOf, typicalSpeed } from '../timing/estimates.js';
import { sizesOf } from '../timing/sizes.js';
import type { SpeedEstimate } from '../timing/speeds.js';
import { USUAL_STARTUP } from '../timing/startup.js';
import { cached, sumOf, weightedMean } from '../timing/statistics.js';

export interface MachineForecast extends SpeedEstimate {
  machine: number;
  maxJobs: number;
  /** The lease that it holds, if any. */
  lease: Lease | undefined;
  /** The time until it can start another lease. */
  freeIn: number;
}

export interface Forecast {
  /** The machine that is asking for work. */
  asker: MachineForecast;
  /** The machines that are present or still expected. The asker comes first, and so wins ties. */
  machines: MachineForecast[];
  sizes: Float64Array;
  /** A lease's startup, as the size that takes as long. To be safe, a slow machine is thus taken to start slowly. */
  startupSize: number;
  /** Whether anything ties sizes to seconds yet. */
  hasTimeUnit: boolean;
}

/** The weight of an overdue lease in the unit of time, where a finished one has 1. Raising it makes fewer seem late. */
const WEIGHT_OF_OVERDUE = 0.2;

/** An overdue lease counts as at most this many times its estimate. Raising it backs up a hung lease later. */
const MAX_OVERRUN = 32;

const leaseSizes = new WeakMap<Lease, number>();

export function sizeOfLease(queue: QueueState, lease: Lease): number {
  return cached(leaseSizes, lease, () => sumOf(lease.jobs, (job) => sizesOf(queue.jobs).sizes[job]!));
}

/** When the machine was last known to be alive. For one that has not joined, it is the start of the round. */
export function lastSeen(queue: QueueState, machine: number): number {
  return queue.workerOn(machine)?.aliveUntil ?? queue.round.startedAt;
}

/**
 * The seconds that a size of 1 takes at speed 1, or 0 if that is unknown. The first leases to end are those that were
 * shorter than estimated, so they alone would make every job seem short. The time that overdue leases have taken so
 * far therefore counts too.
 */
function timeUnit(queue: QueueState, { speeds, startup, secondsPerSize }: Estimates, now: number): number {
  const overdue = speeds.flatMap(({ speed }, machine) => {
    const lease = queue.leaseHeldBy(machine);
    if (!lease) return [];
    const size = sizeOfLease(queue, lease);
    const soFar = ((now - lease.startedAt - startup) * speed) / size;
    const value = Math.min(soFar, MAX_OVERRUN * secondsPerSize.value);
    return value > secondsPerSize.value ? { value, weight: WEIGHT_OF_OVERDUE * size } : [];
  });
  return overdue.length > 0 ? weightedMean([secondsPerSize, ...overdue]) : secondsPerSize.value;
}

export function forecastFor(queue: QueueState, asker: Worker, now: number): Forecast {
  const estimates = estimatesOf(queue, 'likeliest');
  const { speeds, startup, transit, evenLoad } = estimates;
  const unit = timeUnit(queue, estimates, now);
  const hasTimeUnit = unit > 0;
  const since = (time: number): number => (hasTimeUnit ? Math.max(0, now - time) / unit : 0);
  // With no unit of time, all that a declared startup can say is that leases are not free.
  const guessed = Math.sign(startup) * USUAL_STARTUP * evenLoad;
  const startupSize = (hasTimeUnit ? (startup + transit) / unit : guessed) * typicalSpeed(queue.machines);

  const machines: MachineForecast[] = [];
  for (let turn = 0; turn < speeds.length; turn++) {
    const machine = (asker.machine + turn) % speeds.length;
    if (turn > 0 && ['gone', 'left'].includes(queue.machineState(machine))) continue;
    const { speed, logStdDev } = speeds[machine]!;
    const lease = queue.leaseHeldBy(machine);
    let freeIn = turn === 0 ? 0 : since(lastSeen(queue, machine));
    // This is the time that the lease has left, or else the time by which it is overdue.
    if (lease) freeIn = Math.abs((startupSize + sizeOfLease(queue, lease)) / speed - since(lease.startedAt));
    const { maxJobs } = queue.workerOn(machine) ?? asker;
    machines.push({ machine, speed, logStdDev, maxJobs, lease, freeIn });
  }
  return { asker: machines[0]!, machines, sizes: sizesOf(queue.jobs).sizes, startupSize, hasTimeUnit };
}
