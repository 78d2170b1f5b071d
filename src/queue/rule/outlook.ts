// When each machine should come free. Times in the rule count from now, in sizes on speed 1, so none has a scale.
import type { QueueState } from '../queue-state.js';
import type { Lease, Worker } from '../records.js';
import type { Beliefs } from '../timing/beliefs.js';
import type { Pace } from '../timing/paces.js';
import { beliefsOf } from '../timing/sample.js';
import { sizesOf } from '../timing/sizes.js';
import { sumOf } from '../timing/statistics.js';
import { type Load, loadOf } from './load.js';

export interface Prospect extends Pace {
  machine: number;
  maxJobs: number;
  freeIn: number;
  lease: Lease | undefined;
  /** How many times their estimates the jobs of its lease now seem to be. */
  growth: number;
}

export interface Outlook {
  asker: Prospect;
  /** All that can be counted on. The asker comes first, and so wins ties. */
  machines: Prospect[];
  sizes: Float64Array;
  /** Of a lease. */
  cost: number;
  scatter: number;
  /** Whether anything ties sizes to seconds yet. Until then, no time seems to pass. */
  hasClock: boolean;
}

/** Until there is a clock, a lease that has a cost is taken to cost this part of an even load. */
const USUAL_COST = 0.01;

/** A machine that is late by t is expected in so many times t, and a lease that is overdue by t in so many. */
const LATE = 2;
const OVERDUE = 0.75;

/** The first leases to end are those that were shorter than expected, so overdue ones count for this much too. */
const WEIGHT_OF_OVERDUE = 0.25;

/**
 * A lease that hangs would slow that clock and never seem late.
 * Where a backup could help, it counts as so many times its estimate at most.
 */
const MAX_OVERRUN = 32;

export function outlookOf(queue: QueueState, asker: Worker, now: number): Outlook {
  const beliefs = beliefsOf(queue);
  const { paces, overhead, transit, scatter } = beliefs;
  const unit = unitAt(now, queue, beliefs);
  const evenLoad = queue.jobs.length / sumOf(paces, ({ speed }) => speed);
  const cost = unit ? (overhead.cost + transit) / unit : Math.sign(overhead.cost) * USUAL_COST * evenLoad;
  const since = (time: number): number => (unit ? Math.max(0, now - time) / unit : 0);

  const machines: Prospect[] = [];
  for (let turn = 0; turn < paces.length; turn++) {
    const machine = (asker.machine + turn) % paces.length;
    const state = queue.machineState(machine);
    if (turn > 0 && (state === 'gone' || state === 'left')) continue;
    const [{ speed, doubt }, lease] = [paces[machine]!, queue.leaseHeldBy(machine)];
    const { maxJobs } = queue.workerOn(machine) ?? asker;
    const prospect = { machine, speed, doubt, maxJobs, freeIn: 0, lease, growth: 1 };
    if (lease) foresee(prospect, loadOf(queue, lease), since(lease.startedAt), cost, scatter);
    else if (turn > 0) prospect.freeIn = LATE * since(lastHeard(queue, machine));
    machines.push(prospect);
  }
  return {
    asker: machines[0]!,
    machines,
    sizes: sizesOf(queue.jobs).sizes,
    cost,
    scatter,
    hasClock: unit > 0,
  };
}

export function lastHeard(queue: QueueState, machine: number): number {
  return queue.workerOn(machine)?.aliveUntil ?? queue.round.startedAt;
}

/** The seconds that a size of 1 takes on speed 1, or 0 without a clock. */
function unitAt(now: number, queue: QueueState, { clock, paces, overhead }: Beliefs): number {
  if (!clock) return 0;
  const most = queue.settings.backups ? MAX_OVERRUN * clock.unit : Infinity;
  let [seconds, size] = [clock.support * clock.unit, clock.support];
  for (let machine = 0; machine < paces.length; machine++) {
    const lease = queue.leaseHeldBy(machine);
    if (!lease) continue;
    const [done, load] = [
      (now - lease.startedAt) * paces[machine]!.speed - overhead.cost,
      loadOf(queue, lease),
    ];
    if (done <= load.size * clock.unit) continue;
    seconds += WEIGHT_OF_OVERDUE * Math.min(done, most * load.size);
    size += WEIGHT_OF_OVERDUE * load.size;
  }
  return seconds / size;
}

/** An overrun is put down to the jobs or to the machine, by how little is known of each. */
function foresee(prospect: Prospect, load: Load, elapsed: number, cost: number, scatter: number): void {
  const due = (cost + load.size) / prospect.speed;
  prospect.freeIn = elapsed < due ? due - elapsed : OVERDUE * (elapsed - due);
  if (elapsed <= due) return;
  const [overrun, ofJobs] = [(elapsed + prospect.freeIn) / due, load.spread * scatter ** 2];
  prospect.growth = overrun ** (ofJobs / (ofJobs + prospect.doubt ** 2));
  prospect.speed *= prospect.growth / overrun;
}
