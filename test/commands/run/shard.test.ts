// `lastcall run` with a fixed split, and how it starts and stops the test command. project.ts explains the files hold-X
// and fail-X.
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { maxNamesThatFit } from '../../../src/commands/run/command-line.js';
import { isRunning, MAIN } from '../../support/processes.js';
import { expectCodes, NAMES, project, until } from './project.js';

const TIMES = '{"a": 9, "b": 4, "c": 2, "d": 1, "e": 1, "f": 1}';
const PRINT = [process.execPath, '-p', 'JSON.stringify(process.argv.slice(1))'];
const planIn = (stderr) => / of plan ([\da-f]{8}) /.exec(stderr)[1];

test('each runner runs its shard of the plan, and a failure shows on that runner alone', async () => {
  const { runner, logged } = project({ times: TIMES, 'fail-c': '' });
  const [, second] = await expectCodes([runner('1/2', 'times'), runner('2/2', 'times --max-jobs 2')], [0, 1]);
  expect(logged('pass', '1')).toEqual(['a']);
  expect(logged('pass', '2')).toEqual(['b', 'd', 'e', 'f']);
  expect(logged('call', '2')).toEqual(['1', '2', '2']);
  expect(second).toMatch(/FAILED: call 1, whose output is above: b, c\n.*exited with 1.\n$/);
});

test('run and split show one fingerprint, which changes when a job moves', async () => {
  const { runner, lastcall } = project({
    times: TIMES,
    same: TIMES.replace(/\d/g, '$&0'),
    moved: TIMES.replace('4', '40'),
  });
  const split = lastcall('split times --only tests.txt --shard 2/2'.split(' '));
  const runners = [split, runner('1/2', 'times'), runner('2/2', 'same'), runner('1/2', 'moved')];
  const plans = (await expectCodes(runners, [0, 0, 0, 0])).map(planIn);
  expect(plans.map((plan) => plan === plans[0])).toEqual([true, true, true, false]);
});

test('the installed command runs too, treats an empty URL as no URL, and averages repeats', async () => {
  const { start, logged } = project({
    'tests.txt': 'a\nb\nc',
    one: '{"a": 3, "b": 4, "c": 2}',
    two: '{"a": 3}',
  });
  const args = 'run one two --only tests.txt --shard 1/2 --suite s -- sh test.sh'.split(' ');
  await expectCodes([start([process.execPath, MAIN, ...args], { LASTCALL_URL: '', RUNNER: '1' })], [0]);
  expect([['b'], ['a', 'c']]).toContainEqual(logged('pass'));
});

test('an empty shard calls nothing', async () => {
  const { runner, logged } = project({ 'tests.txt': 'a' });
  await expectCodes([runner('2/2', '--speeds 9,1')], [0]);
  expect(logged('call')).toEqual([]);
});

test('names reach the command as they are, in place of {} or last', async () => {
  const names = ['$(touch x); *', 'a b', "it's {lease} {}", 'two\nlines'];
  const { runner } = project({ 'tests.txt': names.join('\0') });
  const last = await runner('1/1', '', { command: [...PRINT, 'first'] }).ended;
  expect(JSON.parse(last.stdout)).toEqual(['first', ...names]);
  const placed = await runner('1/1', '', { command: [...PRINT, '{}', '--', 'x{}'] }).ended;
  expect(JSON.parse(placed.stdout)).toEqual([...names, '--', 'x{}']);
});

test("a call keeps a folder's files together, and a file's tests", async () => {
  const names = ['sub/a.py', 'top.py::one', 'sub/deep/b.py', './sub/c.py', 'sub/deep/d.py', 'top.py::two'];
  const { runner } = project({
    'tests.txt': names.join('\n'),
    times: JSON.stringify(Object.fromEntries(names.map((name, i) => [name, 9 - i]))),
  });
  const { stdout } = await runner('1/1', 'times', { command: PRINT }).ended;
  expect(JSON.parse(stdout)).toEqual([
    'sub/a.py',
    'sub/deep/b.py',
    'sub/deep/d.py',
    './sub/c.py',
    'top.py::one',
    'top.py::two',
  ]);
});

test.each([
  ['sh', '-c', 'sh test.sh "$1"', 'sh'],
  ['sh', '-c', 'sh test.sh "$0"'],
  ['sh', '-o', 'errexit', '-c', '-u', 'echo "$*"; sh "${1}" "$2"', 'sh', 'test.sh'],
  ['env', 'sh', '-ec', 'cd "$1"; shift; sh test.sh "$1"', 'sh', '.'],
])('a script that takes a name by its number gets one in each call: %s %s %s', async (...command) => {
  const { runner, logged } = project();
  await expectCodes([runner('1/1', '', { command })], [0]);
  expect(logged('pass')).toEqual(NAMES);
});

test('a script that ignores its arguments is run, with a warning', async () => {
  const [stderr] = await expectCodes([project().runner('1/1', '', { command: ['sh', '-c', 'true'] })], [0]);
  expect(stderr).toContain('WARNING: The script never uses its arguments');
});

test('a name cannot start a line of the log', async () => {
  const { stderr } = await project({ 'tests.txt': 'a\n::error::\x1b[2J\0' }).runner('1/1').ended;
  expect(stderr).toContain('a\\x0a::error::\\x1b[2J');
  expect(stderr).toMatch(/^(lastcall: .*\n)+$/);
});

test('{lease} is new for each call, also in a rerun', async () => {
  const { runner } = project();
  const words = [];
  for (const shard of ['1/2', '2/2', '1/2']) {
    const { stdout } = await runner(shard, '--max-jobs 1', { command: ['echo', '{lease}={lease}'] }).ended;
    words.push(...Array.from(stdout.matchAll(/^([\w-]+)=\1 /gm), ([, word]) => word));
  }
  expect(new Set(words).size).toBe(9);
});

test("the report's folder is made, as it is for a queue", async () => {
  const { runner } = project({ times: TIMES });
  const command = ['sh', '-c', 'cp times reports/{lease}'];
  const [stderr] = await expectCodes([runner('1/1', '--report reports/{lease}', { command })], [0]);
  expect(stderr).not.toContain('gave no times');
});

test('the command gets the environment without the API key', async () => {
  const command = ['sh', '-c', 'echo "$OTHER,$LASTCALL_API_KEY,$PATH"'];
  const { stdout } = await project().runner('1/1', '', {
    command,
    env: { LASTCALL_API_KEY: 'k', OTHER: 'o' },
  }).ended;
  expect(stdout).toBe(`o,,${process.env.PATH}\n`);
});

test('a long list goes out in calls that fit even a wrapper which joins its arguments', async () => {
  const names = Array.from({ length: 5000 }, (_, i) => `tests/größe_${i}.py::${'x'.repeat(i % 100)}`);
  const { runner } = project({ 'tests.txt': names.join('\n') });
  const { code, stdout } = await runner('1/1', '', { command: ['sh', '-c', 'sh -c "echo $*"', 'sh'] }).ended;
  expect(code).toBe(0);
  expect(stdout.trim().split(/\s/).sort()).toEqual(names.sort());
  expect(stdout.trim().split('\n').length).toBeLessThan(10);
});

test('on Windows the longest names fit a line of cmd.exe', () => {
  const names = Array.from({ length: 900 }, (_, i) => `a[${'x'.repeat(i % 90)} ${i}]`);
  const longest = names
    .sort((a, b) => b.length - a.length)
    .slice(0, maxNamesThatFit(['npx', 'jest'], names, 'win32'));
  const { length } = longest.map((name) => `"${name}"`.replace(/["[\] ]/g, '^^^$&')).join(' ');
  expect(length).toBeGreaterThan(6000);
  expect(length).toBeLessThan(7500);
});

describe('a call that is stopped', () => {
  /** A zombie counts as dead. It still accepts signal 0, and in a container nothing may ever reap it. */
  function isAlive(pid) {
    if (!existsSync('/proc/self/stat')) return isRunning(Number(pid));
    try {
      // The state follows the program's name, which is in parentheses.
      return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
    } catch {
      return false;
    }
  }

  /** A command that starts a child which ignores SIGTERM, and writes the child's id to the file `child`. */
  const WITH_STUBBORN_CHILD = [
    'sh',
    '-c',
    '(trap "" TERM; exec sleep 600) & echo $! > child; exec sh test.sh "$@"',
    'sh',
  ];

  test('by --timeout fails, though it exits with 0, and the next one runs', async () => {
    const { runner, logged } = project({ 'tests.txt': 'a\nb', 'hold-a': '' });
    const [stderr] = await expectCodes([runner('1/1', '--timeout 3 --max-jobs 1')], [1]);
    expect(stderr).toContain('ran past --timeout');
    expect([logged('stopped'), logged('pass')]).toEqual([['-'], ['b']]);
  });

  test.each([
    ['SIGTERM', 2],
    ['SIGINT', 2],
    ['SIGHUP', 2],
    ['SIGKILL', null],
  ])('by %s leaves no child process running', async (signal, code) => {
    const { runner, read, waitUntilBusy, logged } = project({ 'hold-1': '' });
    const running = runner('1/1', '--max-jobs 1', { command: WITH_STUBBORN_CHILD });
    await waitUntilBusy('1');
    expect(isAlive(read('child').trim())).toBe(true);
    expect(await running.kill(signal)).toMatchObject({ code });
    await until(() => isAlive(read('child').trim())).toBe(false);
    expect(logged('call')).toEqual(['1']);
  });

  test.each([
    ['SIGTERM', 2],
    ['SIGKILL', null],
    [undefined, 0],
  ])('by %s, or that is the last, takes the children of earlier calls with it', async (signal, code) => {
    const { runner, read, logged, remove } = project({ 'tests.txt': 'a\nb\nc', 'hold-c': '' });
    const command = ['sh', '-c', 'sleep 600 & echo $! >> children; exec sh test.sh "$@"', 'sh'];
    const running = runner('1/1', '--max-jobs 1', { command });
    await until(() => logged('start')).toContain('c');
    const children = read('children').trim().split('\n');
    expect(children.map(isAlive)).toEqual([true, true, true]);
    if (signal) running.child.kill(signal);
    else remove('hold-c');
    expect(await running.ended).toMatchObject({ code });
    await until(() => children.some(isAlive)).toBe(false);
  });

  test('is killed if it ignores SIGTERM', async () => {
    const command = ['sh', '-c', 'trap "" TERM; sleep 600'];
    await expectCodes([project({ 'tests.txt': 'a' }).runner('1/1', '--timeout 0.5', { command })], [1]);
  });

  test('by a signal from elsewhere fails the third time', async () => {
    const [stderr] = await expectCodes(
      [project().runner('1/1', '', { command: ['sh', '-c', 'kill -9 $$'] })],
      [1],
    );
    expect(stderr).toContain('killed by SIGKILL. This job has been lost 3 times');
  });
});

const QUEUE = '--only tests.txt --shard 1/1 --url http://127.0.0.1:1';

test.each([
  ['--only tests.txt --shard 1/1', 'Give the command after --'],
  ['--shard 1/1 -- sh test.sh', 'with --only'],
  ['--only tests.txt -- sh test.sh', 'Write --shard 2/4'],
  ['--only tests.txt --shard 3/2 -- sh test.sh', 'counts from 1 to 2'],
  ['--only tests.txt --shard 1/1 --json -- sh test.sh', "Unknown option '--json'"],
  ['--only log --shard 1/1 -- sh test.sh', 'no names'],
  ['lost.xml --only tests.txt --shard 1/1 -- sh test.sh', 'no such file'],
  ['--only options --shard 2/2 --speeds 9,1 -- sh test.sh', '"--collect-only" for an option'],
  ['--only tests.txt --shard 1/1 --max-jobs 1.5 -- sh test.sh', 'whole number from 1'],
  ['--only tests.txt --shard 1/1 --timeout 0 -- sh test.sh', '--timeout must be'],
  ['--only tests.txt --shard 1/1 -- no-such-program', 'no such program'],
  ['--only tests.txt --shard 1/1 -- ./test.sh', 'not executable'],
  ['--only tests.txt --shard 1/1 -- {}', 'cannot be the program'],
  ['--only tests.txt --shard 1/1 -- bash -ec echo"$@"', 'first name for $0'],
  ['--only tests.txt --shard 1/1 -- env X=1 /bin/sh -ce echo"$@"', 'first name for $0'],
  ['--only tests.txt --shard 1/1 -- sh -c echo"$1"', 'first name for $0'],
  ['--only tests.txt --shard 1/1 -- sh -c echo"$1" sh fixed', 'start at $2'],
  ['--only tests.txt --shard 1/1 -- sh -c echo{} sh', 'not inside a script'],
  [
    '--only tests.txt --shard 1/1 --retries 101 -- sh test.sh',
    '--retries must be a whole number from 0 to 100',
  ],
  ['--only tests.txt --shard 1/1 --max-failures 0 -- sh test.sh', '--max-failures must be'],
  ['--only tests.txt --shard 1/1 -- sh test.sh --cov', '--cov would take the first name'],
  ['--only tests.txt --shard 1/1 -- bundle exec rspec --profile', '--profile would take the first name'],
  [`${QUEUE} --build 1 -- sh test.sh`, 'needs --suite'],
  [`${QUEUE} --suite s -- sh test.sh`, 'Give --build'],
  [`${QUEUE} --suite s --build 1 --lease-seconds 0 -- sh test.sh`, 'from 1 to 3600'],
  [`${QUEUE} --suite s --build 1 --url localhost:1 -- sh test.sh`, 'address of the service'],
  [`${QUEUE} --suite s --build 1 --url http://me:secret@127.0.0.1:1 -- sh test.sh`, 'hold no key'],
])('run %s is refused with exit code 2', async (args, cause) => {
  const { lastcall, logged } = project({ options: [...NAMES, '--collect-only'].join('\n') });
  const ended = await lastcall(['run', ...args.split(' ')]).ended;
  expect(ended).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(cause) });
  expect(ended.stderr).not.toContain('secret');
  expect(logged('call')).toEqual([]);
});
