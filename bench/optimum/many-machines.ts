// The benchmark tables for three or more machines. Each exported function prints one table.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { OBJECTIVES, type SchedulingModel, modelFor, valueOf } from '../../src/scheduling/model.js';
import { LAWRINENKO_CLASSES, randomSizes } from '../../test/support/instances.js';
import { printTable, readTraces } from '../report.js';
import { compareWithHighs } from './highs.js';
import { equalSpeeds, formatGap, timeSolve, summarise, SUMMARY_COLUMNS } from './runs.js';

interface PublishedInstance {
  name: string;
  family: string;
  makespan: number;
  model: SchedulingModel;
  sizes: bigint[];
}

function readPublished(folder: string): PublishedInstance[] {
  type Entry = Omit<PublishedInstance, 'model' | 'sizes'> & { machines: number; sizes: number[] };
  const entries = JSON.parse(readFileSync(join(folder, 'identical.json'), 'utf8')) as Entry[];
  return entries.map(({ machines, sizes, ...rest }) => ({
    ...rest,
    model: modelFor('min-max', equalSpeeds(machines)),
    sizes: sizes.map(BigInt),
  }));
}

export function published(folder: string): void {
  const runs = readPublished(folder).map(({ name, family, makespan, model, sizes }) => {
    const result = timeSolve(model, sizes);
    const [value, bound] = [valueOf(model, result.work).numerator, valueOf(model, result.bound).numerator];
    if (value < makespan || bound > makespan) throw new Error(`${name} contradicts its published optimum`);
    return { ...result, family, isReached: value === BigInt(makespan) };
  });
  const rows = [...new Set(runs.map(({ family }) => family)), 'all'].map((name) => {
    const own = runs.filter(({ family }) => name === 'all' || name === family);
    return [name, `${own.filter(({ isReached }) => isReached).length}/${own.length}`, ...summarise(own)];
  });
  printTable('Many machines: published optima, 2 s limit', ['Family', 'Reached', ...SUMMARY_COLUMNS], rows);
}

export function highs(folder: string): Promise<void> {
  const sample = readPublished(folder).filter((_, i) => i % 12 === 0);
  return compareWithHighs('Many machines: beside HiGHS, on every twelfth published instance', sample);
}

export function lawrinenko(): void {
  // A class is one of 5 ratios of jobs to machines with one of 7 size distributions. Each class gets a short, a
  // medium and a long list, and together the lists span 20 to 220 jobs.
  const lists = [2, 2.25, 2.5, 2.75, 3].flatMap((perMachine, ratio) =>
    LAWRINENKO_CLASSES.flatMap((sizesOf, kind) =>
      [20, 90, 160].map((minJobs) => {
        const machines = Math.round((minJobs + 10 * ((kind + 3 * ratio) % 7)) / perMachine);
        return { machines, sizes: sizesOf(Math.round(machines * perMachine), `${ratio}/${kind}`) };
      }),
    ),
  );
  const speedsOf = {
    equal: equalSpeeds,
    '1 to 5': (machines: number) => randomSizes(machines, 5n, 'speeds'),
    '1.01 to 3.00': (machines: number) => randomSizes(machines, 200n, 'speeds').map((speed) => speed + 100n),
  };
  const rows = Object.entries(speedsOf).flatMap(([name, speeds]) =>
    OBJECTIVES.map((objective) => {
      const runs = lists.map(({ machines, sizes }) =>
        timeSolve(modelFor(objective, speeds(machines)), sizes),
      );
      return [name, objective, ...summarise(runs)];
    }),
  );
  printTable(
    "Many machines: Lawrinenko's classes, 2 s limit",
    ['Speeds', 'Objective', ...SUMMARY_COLUMNS],
    rows,
  );
}

export function traces(folder: string): void {
  const setups = {
    '2, 1, 1': [2n, 1n, 1n],
    '4, 4, 2, 2, 1, 1, 1, 1': [4n, 4n, 2n, 2n, 1n, 1n, 1n, 1n],
    '16 equal': equalSpeeds(16),
    '8 each of 1, 2, 3, 4': Array.from({ length: 32 }, (_, i) => BigInt(1 + (i % 4))),
  };
  const rows = readTraces(folder).map(({ name, sizes }) => {
    const gaps = Object.values(setups).map((speeds) =>
      OBJECTIVES.map((objective) => formatGap(timeSolve(modelFor(objective, speeds), sizes).gap)).join(' / '),
    );
    return [name, sizes.length, ...gaps];
  });
  const title = 'Many machines: traces, 2 s limit, gap for min-max / max-min';
  printTable(title, ['Trace', 'Jobs', ...Object.keys(setups)], rows);
}

export function random(): void {
  const rows = [
    [35, 2000],
    [45, 10_000],
  ].map(([n, limitMs]) => {
    const runs = [3, 4, 5, 6, 7, 8, 9, 10].flatMap((machines) =>
      [1, 2].map((seed) =>
        timeSolve(
          modelFor('min-max', equalSpeeds(machines)),
          randomSizes(n!, 2n ** 48n, `${machines}/${seed}`),
          limitMs,
        ),
      ),
    );
    return [n!, limitMs! / 1000, ...summarise(runs)];
  });
  printTable(
    'Many machines: random 48-bit sizes on 3 to 10 equal machines',
    ['Jobs', 'Limit, s', ...SUMMARY_COLUMNS],
    rows,
  );
}
