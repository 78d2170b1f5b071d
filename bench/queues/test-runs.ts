// Simulates `lastcall run` around a test framework. There are three runners, the framework starts afresh for every
// lease, and the first build has no estimates.
import { sumOf } from '../../src/queue/timing/statistics.js';
import { median, printTable } from '../report.js';
import { afterBuilds, type WorkerSetup } from './builds.js';
import type { Case, Workload } from './cases.js';
import { Random } from './random.js';
import { bestKnown, fixedPlan, listOrder } from './baselines.js';

/** Suites of 50 to 300 files that take 20 to 60 s, vary by 3% from build to build, and start in 0.3 to 0.5 s. */
export function testRuns(workloads: Workload[], speeds: number[], seeds: number[]): [Case, WorkerSetup][] {
  return workloads
    .filter(({ runs }) => runs.at(-1)!.size >= 50 && runs.at(-1)!.size <= 300)
    .flatMap(({ name, runs }) =>
      seeds.map((seed): [Case, WorkerSetup] => {
        const [files, random] = [[...runs.at(-1)!], new Random(`${name}/${seed}`, 2000)];
        const [evenLoad, start] = [20 + 40 * random.fraction(), 0.3 + 0.2 * random.fraction()];
        const unit = (evenLoad * sumOf(speeds, (speed) => speed)) / sumOf(files, ([, size]) => size);
        const turn = Math.floor(files.length * random.fraction());
        const listed = [...files.slice(turn), ...files.slice(0, turn)];
        const builds = [0, 1, 2].map(
          () => new Map(listed.map(([file, size]) => [file, unit * size * Math.exp(0.03 * random.normal())])),
        );
        const starts = speeds.map(() => 0.2 * random.fraction());
        return [
          { name, runs: builds, speeds, declared: speeds.map(() => 1), starts, evenLoad },
          {
            cost: start / evenLoad,
            isCostFixed: true,
            startupSeconds: 1,
            maxJobs: 1000,
            noise: 0.05 / evenLoad,
          },
        ];
      }),
    );
}

const STRAGGLER = [1, 1, 1 / 3];
const VARIANTS: [string, number[], Partial<WorkerSetup>][] = [
  ['One runner is three times as slow', STRAGGLER, {}],
  ['Its start is too', STRAGGLER, { isCostFixed: false }],
  ['No report', STRAGGLER, { reported: null }],
  ['Times that add up to a fifth', STRAGGLER, { reported: 0.2 }],
  ['Times that add up to three times as much', STRAGGLER, { reported: 3 }],
  ['Equal runners', [1, 1, 1], {}],
];

export function printTestRuns(workloads: Workload[], seeds: number[]): void {
  const rows = VARIANTS.map(([title, speeds, variant]) => {
    const ratios = testRuns(workloads, speeds, seeds).map(([testCase, setup]) => {
      const cost = setup.cost * testCase.evenLoad;
      const [first, second] = [0, 1].map((builds) =>
        afterBuilds(testCase, { ...setup, ...variant }, builds, false),
      );
      return [
        first! / fixedPlan(testCase, cost),
        second! / listOrder(testCase, cost),
        second! / bestKnown(testCase, cost),
      ];
    });
    const columns = [0, 1, 2].map((column) => ratios.map((row) => row[column]!));
    return [
      title,
      ...columns.map((all) => [median(all), Math.max(...all)].map((ratio) => ratio.toFixed(2)).join(', ')),
    ];
  });
  printTable(
    'A model of `lastcall run` on three runners, with no sizes at first: the median and the worst',
    [
      '',
      'First build over a fixed split (target 0.7)',
      'Second over workers that start once (target 1.1)',
      'Second over hindsight',
    ],
    rows,
  );
}
