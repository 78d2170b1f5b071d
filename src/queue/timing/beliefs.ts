// All that a round's reports say: a lease takes (its cost + its size × a unit) / its machine's speed.
import { median } from '../../median.js';
import type { Prior, Lease, ListedJob, Machine } from '../records.js';
import { type Evidence, evidenceOf } from './evidence.js';
import { type Overhead, overheadFrom, workIn } from './overhead.js';
import { type Pace, pacesOf } from './paces.js';
import { expectationsOf } from './prior.js';
import { pointOf, type Reading, readingsOf } from './readings.js';
import { sizesOf } from './sizes.js';
import { sumOf } from './statistics.js';

export interface Beliefs {
  /** By machine. */
  paces: Pace[];
  readings: (Reading | null)[];
  /** Null while nothing ties sizes to seconds. */
  clock: Clock | null;
  overhead: Overhead;
  /** What the way to a worker and back adds to the cost of a lease. */
  transit: number;
  /** How far a job strays from its estimate, as a logarithm. */
  scatter: number;
}

export interface Clock {
  /** The seconds that a size of 1 takes on speed 1. */
  unit: number;
  /** The size of the work that this rests on. */
  support: number;
}

/** The speeds and the cost of a lease each need the other, and settle in so many passes. */
const PASSES = 2;

/** A suite's seconds count as a lease of this part of an even load. */
const WEIGHT_OF_MEMORY = 0.05;

/** For the unit, no lease counts as more than so many times as slow as the middle one. */
const SLOWEST_LEASE = 4;

/** `reported` is by machine. */
export function beliefsFrom(
  { prior, machines, jobs }: { prior: Prior; machines: readonly Machine[]; jobs: readonly ListedJob[] },
  reported: (readonly Lease[])[],
): Beliefs {
  const evidence = reported.map((leases) =>
    leases.map((lease) => evidenceOf(jobs, lease)).filter((one) => one !== null),
  );
  const expected = expectationsOf(prior, machines);
  const evenSize = jobs.length / sumOf(expected, ({ speed }) => speed);
  const { mean } = sizesOf(jobs);
  const remembered =
    prior.inSeconds && mean > 0 ? { unit: mean, support: WEIGHT_OF_MEMORY * evenSize } : null;

  let readings: Beliefs['readings'] = machines.map(() => null);
  let [paces, overhead, scatter] = [
    pacesOf(expected, readings),
    { cost: prior.leaseCost, stretch: 1 },
    prior.scatter,
  ];
  if (evidence.every((leases) => leases.length === 0))
    return { paces, readings, clock: remembered, overhead, transit: 0, scatter };

  let clock = clockOf(evidence, paces, { cost: 0, stretch: 1 }, remembered);
  for (let pass = 0; pass < PASSES; pass++) {
    const speeds = paces.map(({ speed }) => speed);
    overhead = overheadFrom(evidence, speeds, prior.leaseCost, evenSize * clock.unit);
    const points = evidence.map((leases, i) =>
      leases.map((lease) => pointOf(lease, speeds[i]!, overhead, clock.unit)),
    );
    ({ readings, scatter } = readingsOf(evidence, points, prior.scatter));
    paces = pacesOf(expected, readings);
    clock = clockOf(evidence, paces, overhead, remembered);
  }
  const transits = evidence.flatMap((leases, i) =>
    leases.length > 0 ? leases.at(-1)!.transit * paces[i]!.speed : [],
  );
  return { paces, readings, clock, overhead, transit: median(transits), scatter };
}

/** A mean and not a median, since it is to foretell sums. */
function clockOf(evidence: Evidence[][], paces: Pace[], overhead: Overhead, remembered: Clock | null): Clock {
  const clocks: Clock[] = [];
  for (const [machine, { speed }] of paces.entries()) {
    for (const lease of evidence[machine]!) {
      const unit = (speed * workIn(lease, speed, overhead).work) / lease.size;
      clocks.push({ unit, support: lease.size * Math.min(1, lease.weight) });
    }
  }
  const most = SLOWEST_LEASE * median(clocks.map(({ unit }) => unit));
  if (remembered) clocks.push(remembered);
  const support = sumOf(clocks, (clock) => clock.support);
  return { unit: sumOf(clocks, (clock) => (clock.support / support) * Math.min(most, clock.unit)), support };
}
