import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { temporaryFolder } from '../../support/processes.js';

export const ONE_FILE = resolve('dist/lastcall.mjs');

/**
 * A test runner that files steer: `hold-X` keeps it on a job and `fail-X` fails one, where X is the job, the runner,
 * or job@runner. Like many real ones, it exits with 0 when it is stopped.
 */
const TEST_RUNNER = `
trap 'echo "stopped $RUNNER -" >> log; exit 0' TERM
has() { [ -e "$1-$name" ] || [ -e "$1-$RUNNER" ] || [ -e "$1-$name@$RUNNER" ]; }
echo "call $RUNNER $#" >> log
for name; do
  echo "start $RUNNER $name" >> log
  while has hold; do sleep 0.05; done
  if has fail; then status=1; echo "fail $RUNNER $name"; else echo "pass $RUNNER $name"; fi >> log
done
exit \${status:-0}`;

export const NAMES = ['a', 'b', 'c', 'd', 'e', 'f'];

export const until = (read) => expect.poll(read, { timeout: 100_000, interval: 25 });

/** A checkout with a list of tests, in which runners can be started. */
export function project(files = {}) {
  const cwd = temporaryFolder();
  const write = (name, text = '') => {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  };
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  const remove = (...names) => names.forEach((name) => rmSync(join(cwd, name)));
  const all = { 'tests.txt': NAMES.join('\n'), 'test.sh': TEST_RUNNER, log: '', ...files };
  for (const [name, text] of Object.entries(all)) write(name, text);

  function start([program, ...args], env = {}) {
    const child = spawn(program, args, { cwd, env: { PATH: process.env.PATH, ...env } });
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) child[stream].on('data', (text) => (output[stream] += text));
    const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
    const kill = (signal) => {
      child.kill(signal);
      return ended;
    };
    onTestFinished(() => kill('SIGKILL'));
    return { child, ended, kill, waitForMessage: (text) => until(() => output.stderr).toContain(text) };
  }
  const lastcall = (args, env, file = ONE_FILE) => start([process.execPath, file, ...args], env);

  /** `shard` is like 2/3, and its 2 names the runner. */
  const runner = (shard, flags = '', { command = ['sh', 'test.sh'], env = {}, file = ONE_FILE } = {}) =>
    lastcall(
      ['run', '--only', 'tests.txt', '--shard', shard, ...flags.split(' ').filter(Boolean), '--', ...command],
      {
        RUNNER: shard.split('/')[0],
        ...env,
      },
      file,
    );

  /** What the test runner itself wrote down, such as the jobs that did `pass`. */
  const logged = (event, runnerName) =>
    read('log')
      .split('\n')
      .map((line) => line.split(' '))
      .filter(([what, who]) => what === event && who === (runnerName ?? who))
      .map(([, , name]) => name)
      .sort();
  const waitUntilBusy = (runnerName) => until(() => logged('start', runnerName)).not.toEqual([]);

  return { cwd, write, read, remove, start, lastcall, runner, logged, waitUntilBusy };
}

export const waitForExits = (runners) => Promise.all(runners.map(({ ended }) => ended));

export async function expectCodes(runners, codes) {
  const ends = await waitForExits(runners);
  expect(
    ends.map(({ code }) => code),
    ends.map(({ stderr }) => stderr).join('\n'),
  ).toEqual(codes);
  return ends.map(({ stderr }) => stderr);
}
