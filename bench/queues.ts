// Measures how close a queue's scheduling rule comes to the best schedule found in hindsight, on a simulated clock.
//
//   npm run bench:queues -- <data folder> [--seeds 1,2,3] [--only targets,memory,hosted,settings,late,startup,traces,run,speed]
//
// The npm script bundles this file with esbuild. Under tsx, every closure would be given a name as it is created, which
// would slow down the rule while it is timed. queues/cases.ts defines workloads, fleets and cases.
import { parseArgs } from 'node:util';
import { sumOf } from '../src/queue/timing/statistics.js';
import { afterBuilds, withoutSuite, type WorkerSetup } from './queues/builds.js';
import {
  type Case,
  casesOf,
  evenJobs,
  type Fleet,
  FLEETS,
  repeatedRuns,
  traces,
  withLateMachines,
  type Workload,
} from './queues/cases.js';
import { bestKnown, fixedPlan, largestFirst } from './queues/baselines.js';
import { printSpeed } from './queues/speed.js';
import { printTestRuns } from './queues/test-runs.js';
import { printMachine, printTable } from './report.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seeds: { type: 'string', default: '1,2,3' }, only: { type: 'string' } },
});
const [data] = positionals;
if (!data) throw new Error('Give the folder that holds repeated-runs/ and traces/.');
const seeds = values.seeds.split(',').map(Number);
const suites = repeatedRuns(data);

const FREE: WorkerSetup = { cost: 0, maxJobs: 1 };
const COSTLY: WorkerSetup = { cost: 0.01, maxJobs: 1000 };
const ALL_FLEETS = Object.keys(FLEETS) as Fleet[];

/**
 * One scheduler to compare. `cost` is a lease's cost as a fraction of the even load. `endOf` gives the makespan, which
 * is the time at which the last job ends.
 */
type Row = [title: string, cost: number, endOf: (testCase: Case, cost: number) => number, target?: number];

const rule = (title: string, setup: WorkerSetup, target?: number): Row => [
  title,
  setup.cost,
  (testCase) => withoutSuite(testCase, setup),
  target,
];

/**
 * Prints a table of each row's makespan divided by the best known, averaged for each fleet, and returns those means.
 */
function compare(
  title: string,
  workloads: Workload[],
  rows: Row[],
  { fleets = ALL_FLEETS, alter = (testCase: Case): Case => testCase } = {},
): number[][] {
  const cases = fleets.map((fleet) => casesOf(workloads, fleet, seeds).map(alter));
  const meanOf = (ratios: number[]): number => sumOf(ratios, (ratio) => ratio) / ratios.length;
  const parts = new Set(rows.map(([, part]) => part));
  const bests = new Map(
    [...parts].map((part) => [
      part,
      cases.map((all) => all.map((testCase) => bestKnown(testCase, part * testCase.evenLoad))),
    ]),
  );
  const means = rows.map(([, part, endOf]) =>
    cases.map((all, fleet) =>
      meanOf(
        all.map((testCase, i) => endOf(testCase, part * testCase.evenLoad) / bests.get(part)![fleet]![i]!),
      ),
    ),
  );
  const hasTargets = rows.some(([, , , target]) => target);
  printTable(
    `${title}: the mean time over the best in hindsight, in ${cases[0]!.length} cases for each fleet`,
    ['', ...fleets, 'All', ...(hasTargets ? ['Target'] : [])],
    rows.map(([name, , , target = ''], row) => [
      name,
      ...[...means[row]!, meanOf(means[row]!)].map((mean) => mean.toFixed(3)),
      ...(hasTargets ? [target] : []),
    ]),
  );
  return means;
}

function printMain(title: string, workloads: Workload[], targets: number[]): void {
  const [, plain, free] = compare(title, workloads, [
    ['A fixed plan', 0, fixedPlan],
    ['Largest first', 0, largestFirst],
    rule('Free leases', FREE, targets[0]),
    rule('Free leases, backups', { ...FREE, backups: true }, targets[1]),
    ['A lease costs 1%, a fixed plan', COSTLY.cost, fixedPlan],
    rule('A lease costs 1%', COSTLY, targets[2]),
    rule('A lease costs 1%, backups', { ...COSTLY, backups: true }, targets[3]),
  ]);
  const behind = Math.max(...free!.map((mean, fleet) => mean - plain![fleet]!));
  console.log(
    `\nWith free leases, the most that a fleet is behind largest first: ${behind.toFixed(3)} (target 0.02)`,
  );
}

function printMemory(): void {
  for (const [title, setup] of [
    ['Free leases', FREE],
    ['A lease costs 1%', COSTLY],
  ] as const) {
    const rows: Row[] = [
      rule('No suite', setup),
      ['After two builds', setup.cost, (testCase) => afterBuilds(testCase, setup, 2, true)],
      [
        'After two builds, the first without sizes',
        setup.cost,
        (testCase) => afterBuilds(testCase, setup, 2, false),
      ],
    ];
    const [without, after] = compare(title, suites, rows, {
      fleets: ['Mixed, declared', 'Mixed, undeclared'],
    });
    const behind = after![1]! - Math.min(without![0]!, after![0]!);
    console.log(
      `\nUndeclared after two builds is behind the better declared one by ${behind.toFixed(3)} (target 0.05)`,
    );
  }
}

function printHosted(): void {
  const setup = { ...COSTLY, areSpeedsShuffled: true };
  const after = (builds: number): Row => [
    `Build ${builds + 1}`,
    setup.cost,
    (testCase) => afterBuilds(testCase, setup, builds, true),
  ];
  const rows = [rule('No suite', setup), after(1), after(2)];
  compare('Speeds that change with every build', suites, rows, {
    fleets: ['Noisy', 'Straggler', 'Mixed, undeclared'],
  });
}

const OTHER_SETTINGS = [
  rule('Free leases of many jobs, with noise', { ...COSTLY, cost: 0, noise: 0.0005 }),
  rule('A lease costs 1%, undeclared', { ...COSTLY, startupSeconds: 0 }),
  rule('The same on every machine', { ...COSTLY, isCostFixed: true }),
  rule('No times for the jobs', { ...COSTLY, reported: null }),
  rule('No times, and an undeclared cost', { ...COSTLY, reported: null, startupSeconds: 0 }),
  rule('Times that add up to a fifth', { ...COSTLY, reported: 0.2 }),
  rule('Times that add up to three times as much', { ...COSTLY, reported: 3 }),
  rule('A lease costs 5%', { ...COSTLY, cost: 0.05 }),
];

/** `lastcall run` without `--report`: startup takes the same time on any machine, and no job has a time of its own. */
const UNTIMED: WorkerSetup = { ...COSTLY, isCostFixed: true, reported: null };

/** A suite's build that follows `builds` others, of which the first had no sizes. */
const buildAfter = (title: string, builds: number, setup: WorkerSetup): Row => [
  title,
  setup.cost,
  (testCase) => afterBuilds(testCase, setup, builds, false),
];

function printLate(): void {
  const rows = [
    rule('With sizes', COSTLY),
    buildAfter('No sizes', 0, COSTLY),
    buildAfter('No sizes, and no times', 0, UNTIMED),
  ];
  const options = { fleets: ['Equal', 'Straggler'] satisfies Fleet[], alter: withLateMachines };
  compare('Late machines, real suites', suites, rows, options);
  compare('Late machines, jobs of about equal size', evenJobs(), rows, options);
}

function printStartup(): void {
  const setup = { ...UNTIMED, cost: 0.1, startupSeconds: 1 };
  const rows = ['First', 'Second', 'Third'].map((title, builds) =>
    buildAfter(`${title} build`, builds, setup),
  );
  const options = { fleets: ['Equal', 'Straggler', 'Mixed, undeclared'] satisfies Fleet[] };
  compare('A fixed startup of 10% and no times, real suites', suites, rows, options);
  compare('A fixed startup of 10% and no times, jobs of about equal size', evenJobs(), rows, options);
}

const sections: Record<string, () => void> = {
  targets: () => printMain('Suites that were timed again', suites, [1.17, 1.11, 1.26, 1.17]),
  memory: printMemory,
  hosted: printHosted,
  settings: () => void compare('Other workers', suites, OTHER_SETTINGS),
  late: printLate,
  startup: printStartup,
  traces: () => printMain('Traces with made-up noise, which the rule was not tuned on', traces(data), []),
  run: () => printTestRuns(suites, seeds),
  speed: printSpeed,
};

printMachine();
for (const name of values.only?.split(',') ?? Object.keys(sections)) {
  if (!Object.hasOwn(sections, name)) throw new Error(`--only takes ${Object.keys(sections).join(', ')}.`);
  sections[name]!();
}
