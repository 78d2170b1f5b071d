// npm run bench:optimum [-- folder]: the folder may hold traces/*.csv and published/*.json.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { clockBudget } from '../src/optimum/budget.js';
import { solve } from '../src/optimum/solve.js';
import {
  beats,
  gapBetween,
  OBJECTIVES,
  type Rules,
  rulesFor,
  valueOf,
  type Work,
} from '../src/scheduling/rules.js';
import { avis, equal, evenOdd, nearEqual, randomSizes, todd } from './instances.js';
import { solveWithHighs } from './optimum-highs.js';
import { median, printMachine, printTable, readTraces } from './report.js';

interface Run {
  ms: number;
  gap: number;
  work: Work;
}

/** Both objectives at s = 1, 1.5 and 3. */
const SETTINGS = OBJECTIVES.flatMap((objective) =>
  [2n, 3n, 6n].map((fast) => rulesFor(objective, [2n, fast])),
);

function run(rules: Rules, sizes: bigint[], limitMs: number): Run {
  const started = performance.now();
  const { work, bound } = solve(rules, sizes, clockBudget(limitMs));
  const ms = performance.now() - started;
  return { ms, work, gap: gapBetween(rules, work, bound) };
}

const SUMMARY = ['Instances', 'Jobs', 'Proved', 'Worst gap', 'Median, ms', 'Slowest, ms'];

function summarise(name: string, lists: bigint[][], limitMs: number): (string | number)[] {
  const runs = lists.flatMap((sizes) => SETTINGS.map((rules) => run(rules, sizes, limitMs)));
  const [times, gaps] = [runs.map(({ ms }) => ms), runs.map(({ gap }) => gap)];
  const [fewest, most] = [lists[0]!.length, lists.at(-1)!.length];
  return [
    name,
    fewest === most ? most : `${fewest}–${most}`,
    `${gaps.filter((gap) => gap === 0).length}/${runs.length}`,
    Math.max(...gaps) && Math.max(...gaps).toExponential(0),
    median(times).toFixed(1),
    Math.max(...times).toFixed(1),
  ];
}

function published(folder: string): void {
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
    const { ms, gap, work } = run(SETTINGS[0]!, sizes.map(BigInt), 10_000);
    const matches = valueOf(SETTINGS[0]!, work).above === BigInt(makespan);
    if (gap === 0 && !matches) throw new Error(`${name} was proved at another value than the published one`);
    return [name, sizes.length, matches ? 'yes' : 'no', gap && gap.toExponential(0), ms.toFixed(1)];
  });
  printTable('Published optima, 10 s limit', ['Instance', 'Jobs', 'Matches', 'Gap', 'ms'], rows);
}

function longLists(): void {
  const folder = mkdtempSync(join(tmpdir(), 'lastcall-bench-'));
  const rows = [100_000, 1_000_000].map((n) => {
    const file = join(folder, 'sizes');
    writeFileSync(
      file,
      randomSizes(n, 10n ** 6n, 'long')
        .map((size) => Number(size) / 1000)
        .join(' '),
    );
    const runs = [1, 2, 3].map(() => {
      const output = execFileSync(process.execPath, ['--import=tsx', 'bench/optimum-memory.ts', file], {
        encoding: 'utf8',
      });
      return JSON.parse(output) as { proved: boolean; ms: number; megabytes: number };
    });
    const typical = (key: 'ms' | 'megabytes'): number => Math.round(median(runs.map((each) => each[key])));
    return [n, runs.every(({ proved }) => proved) ? 'yes' : 'no', typical('ms'), typical('megabytes')];
  });
  rmSync(folder, { recursive: true });
  printTable(
    'Sizes with three decimals, parsing included',
    ['Jobs', 'Proved', 'ms', 'Extra memory, MB'],
    rows,
  );
}

async function besideHighs(): Promise<void> {
  const rows = [];
  const speedUps: number[] = [];
  for (const n of [20, 30, 50, 100, 300, 1000, 10_000]) {
    for (const rules of [SETTINGS[0]!, SETTINGS[4]!]) {
      const sizes = randomSizes(n, 2n ** 20n - 1n, rules.objective);
      const ours = run(rules, sizes, 10_000);
      const theirs = await solveWithHighs(rules, sizes);
      const verdict = beats(rules, theirs.work, ours.work)
        ? 'WORSE'
        : beats(rules, ours.work, theirs.work)
          ? 'better'
          : 'equal';
      speedUps.push(theirs.ms / ours.ms);
      rows.push([
        n,
        rules.objective,
        ours.gap === 0 ? 'yes' : 'no',
        ours.ms.toFixed(2),
        theirs.ms.toFixed(0),
        verdict,
      ]);
    }
  }
  printTable('Beside HiGHS', ['Jobs', 'Objective', 'Proved', 'Ours, ms', 'HiGHS, ms', 'Our value'], rows);
  const meanLog = speedUps.reduce((total, speedUp) => total + Math.log(speedUp), 0) / speedUps.length;
  console.log(`\nGeometric mean of the speed-up: ${Math.exp(meanLog).toFixed(0)}`);
}

printMachine();
const data = process.argv[2];
if (data) {
  const traces = readTraces(existsSync(join(data, 'traces')) ? join(data, 'traces') : data);
  printTable(
    'Traces, 2 s limit',
    SUMMARY,
    traces.map(({ name, sizes }) => summarise(name, [sizes], 2000)),
  );
  if (existsSync(join(data, 'published'))) published(join(data, 'published'));
}

const COUNTS = [
  [40],
  [42, 44, 46, 48],
  [50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60],
  [70, 80, 100],
  [300, 1000, 10_000],
];
const random = (counts: number[]): bigint[][] => counts.map((n) => randomSizes(n, 2n ** 48n, 'random'));
printTable(
  'Random 48-bit sizes, 10 s limit',
  SUMMARY,
  COUNTS.map((counts) => summarise('random', random(counts), 10_000)),
);

const FAMILIES = {
  Todd: [todd(50)],
  Avis: [avis(1001)],
  'even-odd': [evenOdd(1001)],
  equal: [equal(1001)],
  'near-equal': [3n, 6n, 9n, 10n, 11n].map((digits) => nearEqual(1001, 10n ** digits)),
};
printTable(
  'Hard families, 2 s limit',
  SUMMARY,
  Object.entries(FAMILIES).map(([name, lists]) => summarise(name, lists, 2000)),
);

longLists();
await besideHighs();
