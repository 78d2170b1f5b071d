// Compares `lastcall run` with a fixed split and with pytest-xdist. It runs real pytest on generated tests that sleep
// for the recorded times of a real suite.
//
// Usage: npm run bench:run -- <data folder> [suite in repeated-runs] [total seconds of sleep]
import { execFile, spawnSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { withTestbed } from './testbed.js';
import { median, printMachine, printTable } from './report.js';

const [data, suite = 'hypha', total = '50'] = process.argv.slice(2);
if (!data) throw new Error('Give the folder that holds repeated-runs/.');

const ONE_FILE = resolve('dist/lastcall.mjs');
/** How many starts the median startup time is taken from. More give a steadier figure, and take longer. */
const STARTS = 21;
/** The factor by which each of three runners lengthens its sleeps. No scheduler is told these factors. */
const FLEETS = { 'One runner 3 times as slow': [1, 1, 3], 'Equal runners': [1, 1, 1] };

const python = ['python3', '/usr/bin/python3'].find(
  (each) => spawnSync(each, ['-c', 'import xdist']).status === 0,
);
if (!python) throw new Error('Install pytest and pytest-xdist.');
const PYTEST = [python, '-m', 'pytest', '-q', '-p', 'no:cacheprovider'];

/** Writes one test file for each job of the suite's latest run, in order of name. Returns the seconds of each sleep. */
function writeSuite(folder: string): number[] {
  const { runs } = JSON.parse(readFileSync(join(data!, 'repeated-runs', `${suite}.json`), 'utf8')) as {
    runs: { seconds: Record<string, number> }[];
  };
  const { seconds } = runs.at(-1)!;
  const scale = Number(total) / Object.values(seconds).reduce((a, b) => a + b);
  const timings = Object.keys(seconds)
    .sort()
    .map((name, i) => [`test_${String(i).padStart(4, '0')}.py`, seconds[name]! * scale] as const);
  for (const [file, sleep] of timings) {
    // Under xdist each worker (gw0, gw1, …) picks its own factor from $SLOWNESS. Any other run takes the first.
    const slowness =
      'float(os.environ["SLOWNESS"].split(",")[int(os.environ.get("PYTEST_XDIST_WORKER", "gw0")[2:])])';
    writeFileSync(
      join(folder, file),
      `import os, time\ndef test_sleep():\n    time.sleep(${sleep} * ${slowness})\n`,
    );
  }
  writeFileSync(join(folder, 'tests.txt'), timings.map(([file]) => file).join('\n'));
  writeFileSync(join(folder, 'timings.json'), JSON.stringify(Object.fromEntries(timings)));
  return timings.map(([, sleep]) => sleep);
}

await withTestbed(async ({ folder, start }) => {
  const { url } = await start();
  const sleeps = writeSuite(folder);

  /** Runs the commands in parallel, and times them until the last ends. A failed command ends the benchmark. */
  async function timed(
    ...commands: { line: string[]; slowness?: number[] }[]
  ): Promise<{ seconds: number; log: string }> {
    const started = performance.now();
    const outputs = await Promise.all(
      commands.map(({ line: [program, ...args], slowness = [0] }) =>
        promisify(execFile)(program!, args, {
          cwd: folder,
          env: { PATH: process.env.PATH, SLOWNESS: slowness.join() },
        }),
      ),
    );
    return {
      seconds: (performance.now() - started) / 1000,
      log: outputs.map(({ stderr }) => stderr).join(''),
    };
  }
  const lastcall = (...args: string[]): string[] => [
    process.execPath,
    ONE_FILE,
    'run',
    '--only',
    'tests.txt',
    ...args,
  ];

  async function medianSeconds(line: string[], count: number): Promise<string> {
    const times: number[] = [];
    while (times.length < count) times.push((await timed({ line })).seconds);
    return median(times).toFixed(3);
  }

  printMachine();
  printTable(
    `From start to exit (median). The one file has ${statSync(ONE_FILE).size} bytes`,
    ['Command', 'Seconds'],
    [
      ['node -e 0', await medianSeconds([process.execPath, '-e', '0'], STARTS)],
      ['lastcall.mjs run, of `true`', await medianSeconds(lastcall('--shard', '1/1', '--', 'true'), STARTS)],
      ['pytest, of one test', await medianSeconds([...PYTEST, 'test_0000.py'], 5)],
    ],
  );

  for (const [fleet, slowness] of Object.entries(FLEETS)) {
    const onEachRunner = (...flags: string[]): ReturnType<typeof timed> =>
      timed(
        ...slowness.map((own, i) => ({
          line: lastcall(
            ...flags,
            '--shard',
            `${i + 1}/3`,
            '--',
            ...PYTEST,
            '--junitxml=reports/{lease}.xml',
          ),
          slowness: [own],
        })),
      );
    const queue = (name: string, build: string): string[] =>
      `--url ${url} --suite ${name}-${slowness.join('')} --build ${build} --report reports/{lease}.xml`.split(
        ' ',
      );
    const runs = {
      'Fixed split, with exact timings': await onEachRunner('timings.json'),
      'pytest-xdist': await timed({ line: [...PYTEST, '-n', '3', '--junitxml=reports/xdist.xml'], slowness }),
      'First build, with those timings': await onEachRunner('timings.json', ...queue('timed', '1')),
      'First build, with none': await onEachRunner(...queue('untimed', '1')),
      'Second build, after that': await onEachRunner(...queue('untimed', '2')),
    };
    const [split, xdist] = Object.values(runs);
    printTable(
      `${fleet}: the ${sleeps.length} files of ${suite}, scaled to ${total} s, the longest ${Math.max(...sleeps).toFixed(1)} s`,
      ['Run', 'Seconds', 'Over the split', 'Over xdist', 'Leases'],
      Object.entries(runs).map(([name, { seconds, log }]) => [
        name,
        seconds.toFixed(1),
        (seconds / split!.seconds).toFixed(2),
        (seconds / xdist!.seconds).toFixed(2),
        log.match(/Lease \d+ has/g)?.length ?? '',
      ]),
    );
  }
});
