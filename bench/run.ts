// Compares `lastcall run -- pytest` with pytest-xdist.
//
// - For elapsed time, generated tests sleep for the recorded times of real suites. xdist's time depends on which files
//   come last, so several suites are run, and the tables give the median and the range.
// - For processor time, both run the real tests of networkx.
//
// Usage: npm run bench:run -- <data folder> [suites in repeated-runs, with commas] [total seconds of sleep]
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { median, printMachine, printTable } from './report.js';
import { withTestbed } from './testbed.js';

// The default suites are all those with up to 230 files.
const [data, suiteNames = 'dcaf,hypha,mermaid,pennylane-jax,sbi', total = '45'] = process.argv.slice(2);
if (!data) throw new Error('Give the folder that holds repeated-runs/.');

const ONE_FILE = resolve('dist/lastcall.mjs');
const START_SECONDS = 1.5;
/** The factor by which each of three runners lengthens its sleeps. No scheduler is told these factors. */
const EQUAL = [1, 1, 1];
const ONE_SLOW = [1, 1, 3];

const python = ['python3', '/usr/bin/python3'].find(
  (each) => spawnSync(each, ['-c', 'import networkx, xdist']).status === 0,
);
if (!python) throw new Error('Install pytest, pytest-xdist and networkx.');
const PYTEST = [python, '-m', 'pytest', '-q', '-p', 'no:cacheprovider'];

/** Writes one test file for each job of the suite's latest run, in order of name. */
function writeSuite(suite: string, folder: string): void {
  const { runs } = JSON.parse(readFileSync(join(data!, 'repeated-runs', `${suite}.json`), 'utf8')) as {
    runs: { seconds: Record<string, number> }[];
  };
  const { seconds } = runs.at(-1)!;
  const scale = Number(total) / Object.values(seconds).reduce((a, b) => a + b);
  const timings = Object.keys(seconds)
    .sort()
    .map((name, i) => [`test_${String(i).padStart(4, '0')}.py`, seconds[name]! * scale] as const);
  // Under xdist each worker (gw0, gw1, …) picks its own factor from $SLOWNESS. Any other run takes the first.
  const slowness =
    'float(os.environ["SLOWNESS"].split(",")[int(os.environ.get("PYTEST_XDIST_WORKER", "gw0")[2:])])';
  mkdirSync(folder);
  for (const [file, sleep] of timings)
    writeFileSync(
      join(folder, file),
      `import os, time\ndef test_sleep(): time.sleep(${sleep} * ${slowness})\n`,
    );
  // xdist's controller does not call this hook, so both sides pay for the start once.
  writeFileSync(
    join(folder, 'conftest.py'),
    `import time\ndef pytest_collection_modifyitems(): time.sleep(${START_SECONDS})\n`,
  );
  writeFileSync(join(folder, 'timings.json'), JSON.stringify(Object.fromEntries(timings)));
}

interface Command {
  line: string[];
  slowness: number[];
}

/** Runs the commands at once, until the last has ended. The processor time includes their children's. */
async function timed(cwd: string, commands: Command[]): Promise<{ elapsed: number; processor: number }> {
  const start = performance.now();
  const times = await Promise.all(
    commands.map(async ({ line, slowness }) => {
      const env = { PATH: process.env.PATH, SLOWNESS: slowness.join(), OPENBLAS_NUM_THREADS: '1' };
      const shell = spawn('bash', ['-c', '"$@" >&2 && times', 'bash', ...line], { cwd, env });
      const [output, log] = await Promise.all([text(shell.stdout), text(shell.stderr), once(shell, 'exit')]);
      if (shell.exitCode !== 0) throw new Error(`${line.join(' ')} failed:\n${log.slice(-4000)}`);
      return Array.from(output.matchAll(/(\d+)m([\d.]+)s/g), ([, m, s]) => 60 * Number(m) + Number(s));
    }),
  );
  return { elapsed: (performance.now() - start) / 1000, processor: times.flat().reduce((a, b) => a + b) };
}

const xdist = (slowness: number[], args: string[] = []): Command[] => [
  { line: [...PYTEST, '-n', `${slowness.length}`, ...args], slowness },
];

const runners = (slowness: number[], flags: string[], args: string[] = []): Command[] =>
  slowness.map((own, i) => ({
    line: [
      process.execPath,
      ONE_FILE,
      'run',
      ...flags,
      '--shard',
      `${i + 1}/${slowness.length}`,
      '--',
      ...PYTEST,
      ...args,
    ],
    slowness: [own],
  }));

await withTestbed(async ({ folder, start }) => {
  const { url } = await start();
  const queue = (suite: string, build: number): string[] => [
    '--url',
    url,
    '--suite',
    suite,
    '--build',
    `${build}`,
  ];
  const suites = suiteNames.split(',').filter(Boolean);
  printMachine();
  console.log(`lastcall.mjs has ${statSync(ONE_FILE).size} bytes.`);

  const ratiosByRun = new Map<string, number[]>();
  for (const suite of suites) {
    const cwd = join(folder, suite);
    writeSuite(suite, cwd);
    for (const [fleet, slowness] of Object.entries({ 'Equal runners': EQUAL, 'One slow runner': ONE_SLOW })) {
      const baseline = await timed(cwd, xdist(slowness));
      const runs = {
        'first build': queue(`${suite} ${fleet}`, 1),
        'second build': queue(`${suite} ${fleet}`, 2),
        ...(slowness === EQUAL && { 'fixed split with exact timings': ['timings.json'] }),
      };
      for (const [run, flags] of Object.entries(runs)) {
        const { elapsed } = await timed(cwd, runners(slowness, flags));
        const title = `${fleet}, ${run}`;
        ratiosByRun.set(title, [...(ratiosByRun.get(title) ?? []), elapsed / baseline.elapsed]);
        console.error(
          `${suite}, ${title}: ${elapsed.toFixed(1)} s, and xdist ${baseline.elapsed.toFixed(1)} s`,
        );
      }
    }
  }
  printTable(
    `Elapsed time over xdist's, with ${total} s of tests and a start of ${START_SECONDS} s`,
    ['Run', 'Median', 'Least', 'Most'],
    [...ratiosByRun].map(([title, ratios]) => [
      title,
      ...[median(ratios), Math.min(...ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(2)),
    ]),
  );

  const networkx = ['--pyargs', 'networkx'];
  // Whichever side went first would otherwise pay for compiling the tests.
  await timed(folder, [{ line: [...PYTEST, '--collect-only', ...networkx], slowness: [1] }]);
  const theirs = await timed(folder, xdist([1, 1], networkx));
  const ours = await timed(folder, runners([1, 1], queue('networkx', 1), networkx));
  printTable(
    "networkx on two runners, in seconds. The service's processor time is not included",
    ['Time', 'xdist', 'First build', 'Ratio'],
    (['processor', 'elapsed'] as const).map((kind) => [
      kind,
      theirs[kind].toFixed(1),
      ours[kind].toFixed(1),
      (ours[kind] / theirs[kind]).toFixed(2),
    ]),
  );
});
