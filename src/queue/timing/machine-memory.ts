// What is expected of each machine's speed before a round has measured it, and what a suite remembers of that.
//
// A self-hosted runner keeps its speed, but a hosted one is a new machine in each build, under the same name. So a suite
// remembers both a moving average of each machine's speed and how badly that average predicted the next build. The
// worse it predicted, the nearer the expected speed stays to the declared one, and the less the rule relies on it. A
// speed that has been seen only once has predicted nothing, so it is not used yet.
import type { Expectation, Machine, Prior } from '../records.js';
import type { SpeedEstimate } from './speeds.js';
import { sumOf } from './statistics.js';

/** It is stored as JSON, under these keys. */
export interface KnownMachine {
  name: string;
  /** The speed that it was declared with. */
  declared: number;
  /** A moving average of ln(measured speed / declared speed). */
  offset: number;
  /** A moving average of the squared error with which `offset` predicted the next build. */
  miss: number;
  builds: number;
}

/** How many machines a suite remembers. Raising it keeps more names that never come back. */
const MAX_MACHINES = 512;

/**
 * The probability that a machine is far from its declared speed. Equal speeds are mostly a default, whereas someone who
 * declares unequal ones has looked. Raising these makes first leases smaller, and probes likelier.
 */
const SURPRISE_IF_EQUAL = 0.4;
const SURPRISE_IF_UNEQUAL = 0.07;

/** The variance of ln(speed) for a machine that is far off. Raising it acts like raising both probabilities. */
const VARIANCE_OF_SURPRISE = 0.5;

/** The newest build's least weight in the moving averages. Raising it forgets a machine's past sooner. */
const WEIGHT_OF_NEWEST = 0.3;

/** Also covers the machines that have joined since the queue was created. */
export function expectedSpeeds(prior: Prior, machines: readonly Machine[]): SpeedEstimate[] {
  return machines.map((declared, machine) => {
    const { speed, surprise } = prior.machines[machine] ?? { ...declared, surprise: SURPRISE_IF_EQUAL };
    return { speed, logStdDev: Math.sqrt(surprise * VARIANCE_OF_SURPRISE) };
  });
}

/** The typical error, as a logarithm, with which these machines' speeds were predicted. It is NaN if there are none. */
export function speedError(fleet: KnownMachine[]): number {
  return Math.sqrt(sumOf(fleet, ({ miss }) => miss) / fleet.length);
}

export function recallMachines(remembered: KnownMachine[], machines: readonly Machine[]): Expectation[] {
  const known = stillValid(remembered, machines);
  const fleet = machines.flatMap(({ name }) => known.get(name) ?? []);
  // This is R²: the part of the variance of the speeds that the memory predicted. It is judged for the whole fleet,
  // because among machines that change, one that has not changed yet was probably just lucky.
  const misses = sumOf(fleet, ({ miss }) => miss);
  const trust = Math.max(0, 1 - misses / sumOf(fleet, ({ offset }) => offset ** 2)) || 0;
  const areEqual = machines.every(({ speed }) => speed === machines[0]!.speed);
  const surprise = areEqual ? SURPRISE_IF_EQUAL : SURPRISE_IF_UNEQUAL;
  return machines.map(({ name, speed }) => {
    const record = known.get(name);
    if (!record) return { speed, surprise };
    // The doubt about a declared speed fades with each build, and the variance that the builds have shown takes its
    // place. A miss is the difference of two speeds that both vary, so half of it is the variance of one.
    const fading = surprise * weightOfNewest(record.builds);
    const shown = speedError(fleet) ** 2 / 2 / VARIANCE_OF_SURPRISE;
    return { speed: speed * Math.exp(trust * record.offset), surprise: Math.min(surprise, fading + shown) };
  });
}

/** This gives a plain average at first, and an exponential one later. */
const weightOfNewest = (builds: number): number => Math.max(WEIGHT_OF_NEWEST, 1 / (builds + 1));

/** Adds a round's speeds, of which those that were not measured are null. The least recently seen machines come first. */
export function learnMachines(
  remembered: KnownMachine[],
  machines: readonly Machine[],
  speeds: (number | null)[],
): KnownMachine[] {
  const known = stillValid(remembered, machines);
  // A machine that ran alone was compared with nothing.
  if (speeds.filter((speed) => speed !== null).length < 2) return [...known.values()];
  for (const [machine, { name, speed: declared }] of machines.entries()) {
    if (speeds[machine] === null) continue;
    const before = known.get(name) ?? { offset: 0, miss: 0, builds: 0 };
    const error = Math.log(speeds[machine]! / declared) - before.offset;
    const offset = before.offset + weightOfNewest(before.builds) * error;
    // After one build nothing has been predicted, so the whole offset counts as a miss. The second build replaces that.
    const miss = before.miss + weightOfNewest(Math.max(0, before.builds - 1)) * (error ** 2 - before.miss);
    known.delete(name);
    known.set(name, { name, declared, offset, miss, builds: before.builds + 1 });
  }
  return [...known.values()].slice(-MAX_MACHINES);
}

/** Speeds mean something only beside each other, so when one is declared anew, all are forgotten. */
function stillValid(remembered: KnownMachine[], machines: readonly Machine[]): Map<string, KnownMachine> {
  const known = new Map(remembered.map((record) => [record.name, record]));
  const isRedeclared = machines.some(({ name, speed }) => (known.get(name)?.declared ?? speed) !== speed);
  return isRedeclared ? new Map() : known;
}
