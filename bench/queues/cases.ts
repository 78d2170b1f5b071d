// Lists whose estimates are wrong as real ones are, on fleets that are not what they were declared to be.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sumOf } from '../../src/queue/timing/statistics.js';
import { readTraces } from '../report.js';
import { Random } from './random.js';

/** Seconds by name. */
export type Run = Map<string, number>;

export interface Workload {
  name: string;
  /** The last is what happens, and the one before gives the estimates. */
  runs: Run[];
}

export interface Case extends Workload {
  speeds: number[];
  declared: number[];
  starts: number[];
  /** The total over the sum of the speeds. */
  evenLoad: number;
}

const mixed = (machine: number): number => [2, 1, 0.5, 0.5][machine % 4]!;

export const FLEETS = {
  Equal: () => [1, 1],
  Noisy: (_, random) => [Math.exp(0.15 * random.normal()), 1],
  Straggler: (machine) => [machine === 0 ? 1 / 3 : 1, 1],
  'Mixed, declared': (machine) => [mixed(machine), mixed(machine)],
  'Mixed, undeclared': (machine) => [mixed(machine), 1],
} satisfies Record<string, (machine: number, random: Random) => [speed: number, declared: number]>;
export type Fleet = keyof typeof FLEETS;

/** Each suite's last two pairs of successive runs, if 80% of the later names are known. */
export function repeatedRuns(data: string): Workload[] {
  const folder = join(data, 'repeated-runs');
  return readdirSync(folder)
    .filter((file) => file.endsWith('.json'))
    .flatMap((file) => {
      const suite = JSON.parse(readFileSync(join(folder, file), 'utf8')) as {
        runs: { seconds: Record<string, number> }[];
      };
      const runs = suite.runs.map(({ seconds }) => new Map(Object.entries(seconds)));
      return [runs.slice(0, -1), runs].flatMap((upTo) => {
        const [earlier, later] = [upTo.at(-2), upTo.at(-1)!];
        const known = [...later.keys()].filter((name) => earlier?.has(name));
        return known.length >= 0.8 * later.size ? { name: `${file} ${upTo.length}`, runs: upTo } : [];
      });
    });
}

/** A trace was timed once, so each run of its first 1,000 jobs is off by made-up noise. */
export function traces(data: string): Workload[] {
  return readTraces(join(data, 'traces')).map(({ name, sizes, unit }) => {
    const random = new Random(name, 8000);
    const noisy = (size: bigint, job: number): [string, number] => [
      `${job}`,
      Number(size) * unit * Math.exp(0.15 * random.normal()),
    ];
    return { name, runs: [0, 1, 2, 3].map(() => new Map(sizes.slice(0, 1000).map(noisy))) };
  });
}

/** On 4, 8 and 16 machines, where there are three jobs for each. They start within 2% of an even load. */
export function casesOf(workloads: Workload[], fleet: Fleet, seeds: number[]): Case[] {
  return workloads.flatMap(({ name, runs }) => {
    const sizes = [...runs.at(-1)!.values()];
    return [4, 8, 16]
      .filter((count) => sizes.length >= 3 * count)
      .flatMap((count) =>
        seeds.map((seed) => {
          const random = new Random(`${name}/${count}/${seed}`);
          const delays = Array.from({ length: count }, () => 0.02 * random.fraction());
          // Which machine has which speed must not follow from its place in the list.
          const turn = Math.floor(count * random.fraction());
          const machines = delays.map((_, machine) => FLEETS[fleet]((machine + turn) % count, random));
          const [speeds, declared] = [machines.map(([speed]) => speed), machines.map(([, speed]) => speed)];
          const evenLoad = sumOf(sizes, (size) => size) / sumOf(speeds, (speed) => speed);
          return { name, runs, speeds, declared, starts: delays.map((delay) => delay * evenLoad), evenLoad };
        }),
      );
  });
}
