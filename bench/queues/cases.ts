// The inputs of the queue benchmark. A workload is a list of jobs that was timed several times, so that one run gives
// realistically wrong estimates for the next. A fleet is a pattern of true and declared machine speeds. A case is one
// workload on one fleet.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sumOf } from '../../src/queue/timing/statistics.js';
import { readTraces } from '../report.js';
import { Random } from './random.js';

/** One timing of a list: the seconds that each job took, by its name. */
export type Run = Map<string, number>;

export interface Workload {
  name: string;
  /** The last run gives the true times, and the run before it gives the estimates. */
  runs: Run[];
}

export interface Case extends Workload {
  speeds: number[];
  declared: number[];
  /** The time at which each machine joins. */
  starts: number[];
  /** The makespan if the work could be divided perfectly: the total size divided by the sum of the speeds. */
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

/** Makes a workload of each of a suite's last two runs, if at least 80% of its names occur in the run before it. */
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

/** A trace was timed only once, so this makes four runs of its first 1,000 jobs by adding synthetic noise. */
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

/**
 * Synthetic lists of jobs that take about a second. The first job takes a twentieth of that, so a rule that judges
 * the list by its first result is misled.
 */
export function evenJobs(): Workload[] {
  return [24, 60, 150, 300].map((count) => {
    const [name, random] = [`${count} even jobs`, new Random(`even/${count}`, 10 * count)];
    const sizes = Array.from({ length: count }, (_, job) => (job === 0 ? 0.05 : 0.5 + random.fraction()));
    const run = (): Run =>
      new Map(sizes.map((size, job) => [`${job}`, size * Math.exp(0.03 * random.normal())]));
    return { name, runs: [run(), run(), run(), run()] };
  });
}

/** The first machine joins at once, and the others within the first 30% of the even load. */
export function withLateMachines(testCase: Case): Case {
  return { ...testCase, starts: testCase.starts.map((start, machine) => (machine === 0 ? 0 : 15 * start)) };
}

/**
 * Puts each workload on 4, 8 and 16 machines, as long as there are at least three jobs for each machine. The machines
 * join at random times within the first 2% of the even load.
 */
export function casesOf(workloads: Workload[], fleet: Fleet, seeds: number[]): Case[] {
  return workloads.flatMap(({ name, runs }) => {
    const sizes = [...runs.at(-1)!.values()];
    return [4, 8, 16]
      .filter((count) => sizes.length >= 3 * count)
      .flatMap((count) =>
        seeds.map((seed) => {
          const random = new Random(`${name}/${count}/${seed}`);
          const delays = Array.from({ length: count }, () => 0.02 * random.fraction());
          // The pattern is rotated, so that a machine's speed does not follow from its position in the list.
          const turn = Math.floor(count * random.fraction());
          const machines = delays.map((_, machine) => FLEETS[fleet]((machine + turn) % count, random));
          const [speeds, declared] = [machines.map(([speed]) => speed), machines.map(([, speed]) => speed)];
          const evenLoad = sumOf(sizes, (size) => size) / sumOf(speeds, (speed) => speed);
          return { name, runs, speeds, declared, starts: delays.map((delay) => delay * evenLoad), evenLoad };
        }),
      );
  });
}
