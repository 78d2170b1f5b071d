// What a suite remembers of machines. A hosted runner is a new machine each build under the same name,
// so a speed counts only as far as the earlier ones foretold the later.
import type { Expectation, Machine } from '../records.js';
import { asDeclared } from './prior.js';
import type { Reading } from './readings.js';
import { sumOf } from './statistics.js';

export interface KnownMachine {
  name: string;
  /** The speed that it was declared with. */
  declared: number;
  /** A moving mean of the logarithm of its measured speed over that. */
  offset: number;
  /** A moving mean of the squares by which `offset` missed the next build, beyond the error of measuring. */
  miss: number;
  builds: number;
}

const MAX_MACHINES = 512;

/** The newest build counts for at least this part of a moving mean. */
const MIN_PART = 0.3;

/** A speed that misses by so much, as a logarithm, is half believed. */
const HALF_STEADY = 0.3;

/** What one build is taken to miss by, and the builds that this guess is worth. */
const FIRST_MISS = 0.2;
const WEIGHT_OF_FIRST = 0.3;

/** The chance of a surprise from the steadiest machine, and from one that is new each time. */
const MIN_SURPRISE = 0.02;
const MAX_SURPRISE = 0.6;

export function recallMachines(remembered: KnownMachine[], machines: Machine[]): Expectation[] {
  const known = stillValid(remembered, machines);
  const fleet = machines.flatMap(({ name }) => known.get(name) ?? []);
  const fleetMiss = sumOf(fleet, ({ miss }) => miss) / fleet.length;
  return asDeclared(machines).map((declared, machine) => {
    const record = known.get(machines[machine]!.name);
    if (!record) return declared;
    // Among machines that change, one that has not yet was probably lucky.
    const steadiness = 1 / (1 + (record.miss + fleetMiss) / 2 / HALF_STEADY ** 2);
    return {
      speed: declared.speed * Math.exp(steadiness * record.offset),
      surprise: MAX_SURPRISE - steadiness * (MAX_SURPRISE - MIN_SURPRISE),
    };
  });
}

/** The least recently seen come first. */
export function learnMachines(
  remembered: KnownMachine[],
  machines: Machine[],
  speeds: number[],
  readings: (Reading | null)[],
): KnownMachine[] {
  const known = stillValid(remembered, machines);
  // A machine that ran alone was compared with nothing.
  if (readings.filter((reading) => reading).length < 2) return [...known.values()];
  machines.forEach(({ name, speed: declared }, machine) => {
    const [reading, before] = [readings[machine], known.get(name)];
    if (!reading) return;
    const offset = Math.log(speeds[machine]! / declared);
    known.delete(name);
    known.set(
      name,
      before
        ? updated(before, offset, reading)
        : { name, declared, offset, miss: FIRST_MISS ** 2 + reading.variance, builds: 1 },
    );
  });
  return [...known.values()].slice(-MAX_MACHINES);
}

function updated(before: KnownMachine, measured: number, { variance }: Reading): KnownMachine {
  const error = measured - before.offset;
  const missed = Math.max(0, error ** 2 - 2 * variance);
  return {
    ...before,
    offset: before.offset + error * Math.max(MIN_PART, 1 / (before.builds + 1)),
    miss: before.miss + (missed - before.miss) * Math.max(MIN_PART, 1 / (before.builds + WEIGHT_OF_FIRST)),
    builds: before.builds + 1,
  };
}

/** Speeds mean something only beside each other, so when one is declared anew, all are forgotten. */
function stillValid(remembered: KnownMachine[], machines: Machine[]): Map<string, KnownMachine> {
  const known = new Map(remembered.map((record) => [record.name, record]));
  const isRedeclared = machines.some(({ name, speed }) => (known.get(name)?.declared ?? speed) !== speed);
  return isRedeclared ? new Map() : known;
}
