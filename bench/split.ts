// Measures `lastcall split`: its time and memory from start to exit, and the makespans of its plans compared with two
// simpler ways to split.
//
// Usage: npm run bench:split -- <data folder>
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { longestFirst } from '../src/optimum/longest-first.js';
import type { PlanView } from '../src/plans/plan-view.js';
import { toNumber } from '../src/scheduling/fraction.js';
import { modelFor, valueOf } from '../src/scheduling/model.js';
import { randomSizes } from '../test/support/instances.js';
import { median, printMachine, printTable, readTraces } from './report.js';

const [data] = process.argv.slice(2);
if (!data) throw new Error('Give the folder that holds traces/.');

const MAIN = fileURLToPath(new URL('../dist/main.js', import.meta.url));
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
const EQUAL = [1, 1, 1, 1, 1, 1, 1, 1];
const UNEQUAL = [4, 4, 2, 2, 1, 1, 1, 1];
const RUNS = 5;

const folder = mkdtempSync(join(tmpdir(), 'lastcall-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const file = join(folder, 'timings');

function split(speeds: number[], ...flags: string[]): { stdout: string; seconds: number; megabytes: number } {
  const args = ['--import', REPORT_MEMORY, MAIN, 'split', file, '--speeds', speeds.join(), ...flags];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(stderr);
  const seconds = (performance.now() - start) / 1000;
  return { stdout, seconds, megabytes: Number(stderr.trim().split('\n').at(-1)) / 1024 };
}

/** The median seconds and megabytes that it takes to print one shard. */
function measure(speeds: number[]): string[] {
  const runs = Array.from({ length: RUNS }, () => split(speeds, '--shard', '1'));
  return [
    median(runs.map(({ seconds }) => seconds)).toFixed(2),
    median(runs.map(({ megabytes }) => megabytes)).toFixed(0),
  ];
}

/** Random test times from a millisecond to a minute. Most are short, as in real suites. */
const testTimes = (count: number): number[] =>
  randomSizes(count, 10n ** 6n, 'tests').map((draw) => 0.001 * 60_000 ** ((Number(draw) / 1e6) ** 2));

/** Writes the times in the format of pytest-split: a JSON object from names to seconds. */
function writePytestSplit(times: number[]): void {
  const entries = times.map((time, i) => [`tests/test_${i % 97}.py::test_${i}`, time]);
  writeFileSync(file, JSON.stringify(Object.fromEntries(entries)));
}

/** Writes the times as a JUnit XML report, with captured output in each test. */
function writeJUnit(times: number[]): void {
  const output = `<system-out>${'GET /cart?id=1&amp;all=1 answered 200 in 12 ms\n'.repeat(20)}</system-out>`;
  const cases = times.map(
    (time, i) =>
      `<testcase classname="Suite${i % 97}" name="test${i}" time="${time.toFixed(3)}">${output}</testcase>`,
  );
  writeFileSync(file, `<testsuite>\n${cases.join('\n')}\n</testsuite>`);
}

printMachine();

const lists = [
  ['pytest-split', writePytestSplit, 2000, EQUAL],
  ['pytest-split', writePytestSplit, 2000, UNEQUAL],
  ['JUnit XML', writeJUnit, 2000, UNEQUAL],
  ['JUnit XML', writeJUnit, 10_000, UNEQUAL],
  ['JUnit XML', writeJUnit, 100_000, UNEQUAL],
] as const;
printTable(
  `One shard of eight, from start to exit (median of ${RUNS})`,
  ['File', 'Tests', 'MB', 'Speeds', 'Seconds', 'Peak memory, MB'],
  lists.map(([format, write, count, speeds]) => {
    write(testTimes(count));
    return [format, count, (statSync(file).size / 2 ** 20).toFixed(1), speeds.join(), ...measure(speeds)];
  }),
);

/** The makespan of the sharding built into most test runners: equal numbers of tests, in the order of the list. */
function evenSplit(sizes: number[], speeds: number[]): number {
  const work = speeds.map(() => 0);
  sizes.forEach((size, i) => (work[Math.floor((i * speeds.length) / sizes.length)]! += size));
  return Math.max(...work.map((amount, machine) => amount / speeds[machine]!));
}

for (const speeds of [EQUAL, UNEQUAL]) {
  const model = modelFor('min-max', speeds.map(BigInt));
  const rows = readTraces(join(data, 'traces')).map(({ name, sizes, unit }) => {
    const times = sizes.map((size) => Number(size) * unit);
    writePytestSplit(times);
    const { stdout, seconds } = split(speeds, '--json');
    const { value, gap } = (JSON.parse(stdout) as PlanView).optimum;
    const simple = longestFirst(
      model,
      sizes.toSorted((a, b) => Number(b - a)),
    );
    const longest = Math.min(...simple.map(({ work }) => toNumber(valueOf(model, work)) * unit));
    const makespans = [value!, longest, evenSplit(times, speeds)].map((makespan) =>
      Number(makespan.toPrecision(7)),
    );
    return [
      name,
      sizes.length,
      ...makespans,
      gap === 0 ? 'optimal' : gap!.toExponential(0),
      seconds.toFixed(2),
    ];
  });
  printTable(
    `Makespans on speeds ${speeds.join()}`,
    ['Trace', 'Jobs', 'Plan', 'Longest first', 'Even by count', "The plan's gap", 'Seconds'],
    rows,
  );
}
