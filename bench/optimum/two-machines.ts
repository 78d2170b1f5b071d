// The benchmark tables for two machines. Each exported function prints one table.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { OBJECTIVES, modelFor, valueOf } from '../../src/scheduling/model.js';
import { avis, equal, evenOdd, nearEqual, randomSizes, todd } from '../../test/support/instances.js';
import { printTable, readTraces } from '../report.js';
import { compareWithHighs } from './highs.js';
import { formatGap, timeSolve, summarise, SUMMARY_COLUMNS } from './runs.js';

/** Both objectives, at speed ratios of 1, 1.5 and 3. */
const MODELS = OBJECTIVES.flatMap((objective) => [2n, 3n, 6n].map((fast) => modelFor(objective, [2n, fast])));

const EQUAL_MIN_MAX = modelFor('min-max', [1n, 1n]);
const UNEQUAL_MAX_MIN = modelFor('max-min', [2n, 3n]);

function printFamilies(title: string, families: [string, bigint[][]][], limitMs: number): void {
  const rows = families.map(([name, lists]) => {
    const runs = lists.flatMap((sizes) => MODELS.map((model) => timeSolve(model, sizes, limitMs)));
    const [minJobs, maxJobs] = [lists[0]!.length, lists.at(-1)!.length];
    return [name, minJobs === maxJobs ? maxJobs : `${minJobs}–${maxJobs}`, ...summarise(runs)];
  });
  printTable(
    `Two machines: ${title}, ${limitMs / 1000} s limit`,
    ['Instances', 'Jobs', ...SUMMARY_COLUMNS],
    rows,
  );
}

export function traces(folder: string): void {
  printFamilies(
    'traces',
    readTraces(folder).map(({ name, sizes }) => [name, [sizes]]),
    2000,
  );
}

export function published(folder: string): void {
  const instances = readdirSync(folder)
    .filter((file) => file.endsWith('.json'))
    .flatMap(
      (file) =>
        JSON.parse(readFileSync(join(folder, file), 'utf8')) as {
          name: string;
          makespan: string;
          sizes: string[];
        }[],
    );
  const rows = instances.map(({ name, makespan, sizes }) => {
    const { ms, gap, work } = timeSolve(EQUAL_MIN_MAX, sizes.map(BigInt), 10_000);
    // Both speeds are 1, so the value is a whole number.
    const matches = valueOf(EQUAL_MIN_MAX, work).numerator === BigInt(makespan);
    if (gap === 0 && !matches)
      throw new Error(`${name} was proved optimal at a value that differs from the published optimum`);
    return [name, sizes.length, matches ? 'yes' : 'no', formatGap(gap), ms.toFixed(1)];
  });
  printTable(
    'Two machines: published optima, 10 s limit',
    ['Instance', 'Jobs', 'Matches', 'Gap', 'ms'],
    rows,
  );
}

export function random(): void {
  const counts = [
    [40],
    [42, 44, 46, 48],
    [50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60],
    [70, 80, 100],
    [300, 1000, 10_000],
  ];
  const seed = 'random';
  const listsOf = (jobCounts: number[]): bigint[][] => jobCounts.map((n) => randomSizes(n, 2n ** 48n, seed));
  printFamilies(
    'random 48-bit sizes',
    counts.map((jobCounts) => ['random', listsOf(jobCounts)]),
    10_000,
  );
}

/** Lists that defeat branch and bound, because no even split exists and simple bounds cannot show it. */
export function hardFamilies(): void {
  const families = {
    Todd: [todd(50)],
    Avis: [avis(1001)],
    'even-odd': [evenOdd(1001)],
    equal: [equal(1001)],
    'near-equal': [3n, 6n, 9n, 10n, 11n].map((digits) => nearEqual(1001, 10n ** digits)),
  };
  printFamilies('hard families', Object.entries(families), 2000);
}

export function highs(): Promise<void> {
  const instances = [20, 30, 50, 100, 300, 1000, 10_000].flatMap((n) =>
    [EQUAL_MIN_MAX, UNEQUAL_MAX_MIN].map((model) => ({
      model,
      sizes: randomSizes(n, 2n ** 20n - 1n, model.objective),
    })),
  );
  return compareWithHighs('Two machines: compared with HiGHS', instances);
}
