// A temporary project for the tests of `lastcall run`: a list of jobs, a fake test command, and ways to start runners.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { temporaryFolder } from '../../support/processes.js';

export const ONE_FILE = resolve('dist/lastcall.mjs');

/**
 * The fake test command. A test controls it with files, where X is the job's name, the runner's name, or job@runner:
 * - `hold-X`: it waits on the job while the file exists, and `slow-X`: it takes half a second.
 * - `fail-X`: it fails the job, and `flake-X`: it does so once. With BAIL set, it runs no job after a failure.
 * - `exit-X`: it exits with 0 on reaching the job, and `kill-X`: it is killed by SIGTERM there, once.
 *
 * It records what it does in the file `log`, and at its end in the JUnit report $REPORT, if that is set. Like many real
 * test commands, it exits with 0 when it is stopped.
 */
const FAKE_TEST_COMMAND = `
trap 'echo "stopped $RUNNER -" >> log; exit 0' TERM
has() { [ -e "$1-$name" ] || [ -e "$1-$RUNNER" ] || [ -e "$1-$name@$RUNNER" ]; }
once() { has $1 && rm -f "$1-$name" "$1-$RUNNER"; }
echo "call $RUNNER $#" >> log
for name; do
  echo "start $RUNNER $name" >> log
  while has hold; do sleep 0.05; done
  if has slow; then sleep 0.5; fi
  if has exit; then exit 0; fi
  if once kill; then trap - TERM; kill $$; fi
  if has fail || once flake; then
    status=1 failure="<failure message='$name is wrong'/>"; echo "fail $RUNNER $name"
  else
    failure=; echo "pass $RUNNER $name"
  fi >> log
  cases="$cases<testcase file='$name' name='test_$name' time='0.1'>$failure</testcase>"
  if [ "$BAIL" ] && [ "$status" ]; then break; fi
done
if [ "$REPORT" ]; then echo "<testsuite>$cases</testsuite>" > "$REPORT"; fi
exit \${status:-0}`;

/** The flag and the command with which the fake test command writes a report. */
export const REPORT = '--report reports/{lease}.xml';
export const REPORTING = { command: ['env', 'REPORT=reports/{lease}.xml', 'sh', 'test.sh'] };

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
  const all = { 'tests.txt': NAMES.join('\n'), 'test.sh': FAKE_TEST_COMMAND, log: '', ...files };
  for (const [name, text] of Object.entries(all)) write(name, text);

  function start([program, ...args], env = {}) {
    const child = spawn(program, args, { cwd, env: { PATH: process.env.PATH, ...env } });
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) child[stream].on('data', (text) => (output[stream] += text));
    const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
    const kill = async (signal) => {
      // On a busy host, a command can be seen to run before its runner has had the time to register it for cleaning up.
      if (signal === 'SIGKILL' && child.exitCode === null) await Promise.race([ended, sleep(300)]);
      child.kill(signal);
      return ended;
    };
    onTestFinished(() => kill('SIGKILL'));
    return { child, ended, kill, waitForMessage: (text) => until(() => output.stderr).toContain(text) };
  }
  const lastcall = (args, env, file = ONE_FILE) => start([process.execPath, file, ...args], env);

  /** Starts `lastcall run`. `shard` is like 2/3, in which case the runner's name is 2. */
  const runner = (
    shard,
    flags = '',
    { command = ['sh', 'test.sh'], env = {}, file = ONE_FILE, only = 'tests.txt' } = {},
  ) =>
    lastcall(
      [
        'run',
        ...(only ? ['--only', only] : []),
        '--shard',
        shard,
        ...flags.split(' ').filter(Boolean),
        '--',
        ...command,
      ],
      {
        RUNNER: shard.split('/')[0],
        ...env,
      },
      file,
    );

  /**
   * The sorted entries of one event in the fake command's log, from one runner or from all. They are job names for
   * `start`, `pass` and `fail`, the number of jobs for `call`, and "-" for `stopped`.
   */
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

/** Waits for the runners, checks their exit codes, and returns the standard error of each. */
export async function expectCodes(runners, codes) {
  const ends = await waitForExits(runners);
  expect(
    ends.map(({ code }) => code),
    ends.map(({ stderr }) => stderr).join('\n'),
  ).toEqual(codes);
  return ends.map(({ stderr }) => stderr);
}
