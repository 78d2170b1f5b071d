// Who is blamed for a failure, and what the last lines say, with real processes and a real service. project.ts explains
// the files that control the fake test command, and recipes.test.ts has the cases that need a real framework.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { useService } from '../../support/service.js';
import { build } from './build.js';
import { expectCodes, NAMES, project, REPORT, REPORTING, until } from './project.js';

const service = await useService();
const numbered = (count) => Array.from({ length: count }, (_, i) => `job${i + 10}`);
const listOf = (names) => ({ 'tests.txt': names.join('\n') });
const filesFor = (what, names) => Object.fromEntries(names.map((name) => [`${what}-${name}`, '']));
const jobsOf = async ({ queue }) => (await service.api.read(`/v1/queues/${(await queue()).id}/jobs`)).jobs;

/** Starts the runners of a build, and lets them go once all have joined its first round. */
async function startTogether(fixture, count, flags = '', options = {}) {
  const names = Array.from({ length: count }, (_, i) => `${i + 1}`);
  for (const name of names) fixture.write(`hold-${name}`);
  const runners = names.map((name) => fixture.runner(`${name}/${count}`, flags, options));
  await Promise.all(runners.map((runner) => runner.waitForMessage('joined the queue')));
  fixture.remove(...names.map((name) => `hold-${name}`));
  return runners;
}

describe.each([
  ['a queue', (files) => build(service, files)],
  ['a fixed split', project],
])('on one runner with %s', (_, fixtureWith) => {
  async function runWith(files, flags, code, options = {}) {
    const fixture = fixtureWith(files);
    const [log] = await expectCodes([fixture.runner('1/1', flags, options)], [code]);
    return { ...fixture, log };
  }

  test.each(['a', 'd', 'f'])(
    'job %s exits with 0 before the report, and fails while the others run',
    async (name) => {
      const { logged, log } = await runWith({ [`exit-${name}`]: '' }, REPORT, 1, REPORTING);
      expect(logged('pass')).toEqual(expect.arrayContaining(NAMES.filter((other) => other !== name)));
      expect(log).toMatch(new RegExp(`FAILED: .*: ${name}\n.*wrote no whole report`));
    },
  );

  test('a script in a file that drops names has them run alone', async () => {
    const command = ['env', 'REPORT=reports/{lease}.xml', 'sh', 'first.sh'];
    const { logged } = await runWith({ 'first.sh': 'sh test.sh "$1"', 'fail-f': '' }, REPORT, 1, { command });
    expect(logged('start')).toEqual(NAMES);
  });

  test('a command that runs another name in its place fails the job', async () => {
    const command = ['env', 'REPORT=reports/{lease}.xml', 'sh', 'always.sh'];
    const files = { ...listOf(['a/x.py', 'b/a/x.py']), 'always.sh': 'sh test.sh a/x.py' };
    const { log } = await runWith(files, REPORT, 1, { command });
    expect(log).toMatch(/FAILED: .*: b\/a\/x.py\n.*It ran a\/x.py instead/);
  });

  test('a report that is never written costs a few more calls and a warning', async () => {
    const { logged, log } = await runWith(listOf(numbered(30)), REPORT, 0);
    expect(logged('pass').length).toBeLessThanOrEqual(30 + 8);
    expect(log).toContain('WARNING: The report reports/{lease}.xml never matched a name');
  });

  test('a call that runs out of time is split, and only the job that does so alone fails', async () => {
    const { logged, log } = await runWith({ ...filesFor('slow', NAMES), 'hold-e': '' }, '--timeout 2.2', 1);
    expect(new Set(logged('pass'))).toEqual(new Set(['a', 'b', 'c', 'd', 'f']));
    expect(log.match(/FAILED: .*\n.*/g)).toEqual([expect.stringMatching(/: e\n.*ran past --timeout/)]);
  });

  test('a failure in the report counts although the command then hangs', async () => {
    const command = ['env', 'REPORT=reports/{lease}.xml', 'sh', '-c', 'sh test.sh "$@" || sleep 600', 'sh'];
    const { log } = await runWith({ 'flake-b': '' }, `${REPORT} --timeout 3`, 1, { command });
    expect(log).toContain('test_b: b is wrong');
  });

  test('a command that is killed from outside fails no job', async () => {
    const { logged, log } = await runWith({ 'kill-a': '' }, '', 0);
    expect(logged('pass')).toEqual(expect.arrayContaining(NAMES));
    expect(log).toMatch(/was lost .* killed by SIGTERM/);
  });

  test('a command that crashes is not tried again', async () => {
    const { logged } = await runWith(
      { ...listOf(['a']), 'test.sh': 'echo "start 1 a" >> log; kill -SEGV $$' },
      '',
      1,
    );
    expect(logged('start')).toEqual(['a']);
  });

  test('exit code 5 is a failure for anything but pytest', async () => {
    const { log } = await runWith({ 'test.sh': 'exit 5' }, '', 1);
    expect(log).toContain('The command exited with 5');
  });

  test('--retries lets a flaky job pass, names it, and does not excuse a failing one', async () => {
    const { logged, log } = await runWith(
      { 'flake-b': '', 'fail-e': '' },
      `${REPORT} --retries 2`,
      1,
      REPORTING,
    );
    expect(logged('fail')).toEqual(['b', 'e', 'e', 'e']);
    expect(log).toMatch(/FLAKY: .*: b\n.*test_b: b is wrong\n.*FAILED: .*: e\n.*test_e: e is wrong\n/);
  });

  test('the jobs that a failed call never reached run after its retry has passed', async () => {
    const options = { ...REPORTING, env: { BAIL: 'yes' } };
    const { logged } = await runWith({ 'flake-b': '' }, `${REPORT} --retries 1`, 0, options);
    expect(new Set(logged('pass'))).toEqual(new Set(NAMES));
  });

  test('--max-failures stops early', async () => {
    const { logged, log } = await runWith({ 'fail-1': '' }, '--max-jobs 1 --max-failures 2', 1);
    expect(logged('start')).toHaveLength(2);
    expect(log).toMatch(/--max-failures .*\b4\b/);
  });
});

describe('a shard of a fixed split', () => {
  test('whose only job writes no report fails, since a job of another shard writes one', async () => {
    const { runner } = project({ ...listOf(['a', 'b']), times: '{"a": 2, "b": 1}', 'exit-a': '' });
    const codes = await Promise.all(
      ['1/2', '2/2'].map(async (shard) => (await runner(shard, `times ${REPORT}`, REPORTING).ended).code),
    );
    expect(new Set(codes)).toEqual(new Set([0, 1]));
  });

  test('fails a job that a passing call left out, if the command fails when that job is all it gets', async () => {
    const script = 'set -- $(echo "$@" | tr -d c); sh test.sh "$@" && [ $# -gt 0 ]';
    const command = ['env', 'REPORT=reports/{lease}.xml', 'sh', 'needs-tests.sh'];
    await expectCodes([project({ 'needs-tests.sh': script }).runner('1/1', REPORT, { command })], [1]);
  });

  test('keeps the report of its first call when a path has no {lease}', async () => {
    const { runner, read, cwd } = project({ 'flake-b': '' });
    await expectCodes(
      [runner('1/1', '--report out/all.xml --retries 1', { env: { REPORT: 'out/all.xml' } })],
      [0],
    );
    expect(read('out/all.xml').match(/<testcase/g)).toHaveLength(6);
    expect(readdirSync(join(cwd, 'out'))).toHaveLength(3);
  });
});

test('one failing test is blamed alone, named on every runner, and all that a rerun runs', async () => {
  const fixture = build(service, { ...listOf(numbered(100)), 'fail-job42': '' });
  for (const log of await expectCodes(await startTogether(fixture, 3, REPORT, REPORTING), [1, 1, 1]))
    expect(log).toMatch(
      /: job42\nlastcall: +test_job42: job42 is wrong\nlastcall: 1 of 100 jobs did not pass.*\n$/,
    );
  fixture.write('log');
  await expectCodes([fixture.runner('2/3', REPORT, REPORTING)], [1]);
  expect(fixture.logged('start')).toEqual(['job42']);
});

test.each(['', '--backups', '--max-jobs 1'])(
  'a broken runner exits with 2, and the others pass: %s',
  async (flags) => {
    const fixture = build(service, { ...listOf(numbered(30)), 'fail-3': '' });
    const broken = fixture.runner('3/3', flags);
    await broken.waitForMessage('FAILED');
    const [first, , third] = await expectCodes(
      [fixture.runner('1/3', flags), fixture.runner('2/3', flags), broken],
      [0, 0, 2],
    );
    expect(new Set(fixture.logged('pass'))).toEqual(new Set(numbered(30)));
    expect(first).toContain('Machine 3 seems broken');
    expect(third).toMatch(/Machine "3" seems broken.*\n$/);
    expect((await jobsOf(fixture)).filter(({ flaky }) => flaky)).toEqual([]);
  },
);

test('a broken commit is red on every runner, at no more than twice the runs', async () => {
  const fixture = build(service, { ...listOf(numbered(30)), ...filesFor('fail', ['1', '2', '3']) });
  await expectCodes(await startTogether(fixture, 3), [1, 1, 1]);
  expect(fixture.logged('start').length).toBeLessThanOrEqual(60);
});

test('a retry runs on the other runner', async () => {
  const fixture = build(service, { 'flake-c': '' });
  await expectCodes(await startTogether(fixture, 2, '--max-jobs 1 --retries 1'), [0, 0]);
  for (const runner of ['1', '2']) expect(fixture.logged('start', runner)).toContain('c');
  expect((await jobsOf(fixture))[2]).toMatchObject({
    attempts: 2,
    flaky: true,
    message: 'The command exited with 1.',
  });
});

test('a command that fails on SIGTERM just before the runner gets it fails no job', async () => {
  const script = 'trap "(sleep 0.02; kill $PPID) & exit 1" TERM; kill $$';
  const fixture = build(service, { 'shutdown.sh': script });
  await expectCodes([fixture.runner('1/1', '', { command: ['sh', 'shutdown.sh'] })], [2]);
  expect((await jobsOf(fixture)).map(({ attempts }) => attempts)).toEqual([0, 0, 0, 0, 0, 0]);
});

test('a preempted runner is named by the others, gets the green verdict when retried, and only once', async () => {
  const { runner, waitUntilBusy, logged, remove } = build(service, { 'hold-2': '' });
  const flags = '--lease-seconds 3';
  const preempted = runner('2/2', flags);
  await waitUntilBusy('2');
  await preempted.kill('SIGKILL');
  const [log] = await expectCodes([runner('1/2', flags)], [0]);
  expect(log).toMatch(/Machine 2 was lost during lease 1. Machine 1 took its \d jobs?\./);
  expect(log).not.toContain('seems slow');

  remove('hold-2');
  await expectCodes([runner('2/2', flags)], [0]);
  expect(logged('pass', '2')).toEqual([]);
  await expectCodes([runner('2/2', flags)], [0]);
  expect(logged('pass', '2')).toEqual(NAMES);
});

test.each(['SIGTERM', 'SIGKILL'])(
  'a job that failed before a build was cancelled by %s is tried again',
  async (signal) => {
    const { runner, logged, remove } = build(service, {
      'fail-a': '',
      'hold-f': '',
      times: '{"a": 6, "b": 5, "c": 4, "d": 3, "e": 2, "f": 1}',
    });
    const cancelled = runner('1/1', 'times --max-jobs 1');
    await until(() => logged('start')).toContain('f');
    await cancelled.kill(signal);
    remove('fail-a', 'hold-f');
    await expectCodes([runner('1/1', 'times --max-jobs 1')], [0]);
    expect(logged('pass')).toEqual(NAMES);
  },
);

test('a runner that saw a failure and was only frozen does not end green after a newcomer passes that job', async () => {
  const { runner, logged, remove } = build(service, {
    'fail-a@1': '',
    'hold-f@1': '',
    times: '{"a": 6, "b": 5, "c": 4, "d": 3, "e": 2, "f": 1}',
  });
  const flags = 'times --max-jobs 1 --lease-seconds 2';
  const frozen = runner('1/2', flags);
  await until(() => logged('start')).toContain('f');
  frozen.child.kill('SIGSTOP');
  // It counts as alive until its last long poll, of one second, has ended. Nothing shows when that is.
  await sleep(2000);
  await expectCodes([runner('2/2', flags)], [0]);
  remove('hold-f@1');
  frozen.child.kill('SIGCONT');
  const [log] = await expectCodes([frozen], [2]);
  expect(log).toContain('fell silent');
});

test('a failure that a runner has seen is named, although a backup stops the rest of its lease', async () => {
  // The first call fails its last job. The second, which confirms the others, hangs on runner 1.
  const script = `if [ $RUNNER = 1 ]; then
      if [ -e failed ]; then touch hold-1; elif [ $# -gt 1 ]; then for last; do :; done; touch failed "fail-$last@1"; fi
    fi
    exec sh test.sh "$@"`;
  const { runner, read } = build(service, { ...listOf(numbered(40)), 'wrapper.sh': script });
  const options = { command: ['env', 'REPORT=reports/{lease}.xml', 'sh', 'wrapper.sh'] };
  const first = runner('1/2', `--backups ${REPORT}`, options);
  await first.waitForMessage('goes on with');
  const [log] = await expectCodes([first, runner('2/2', `--backups ${REPORT}`, options)], [0, 0]);
  const [, failed] = /fail 1 (\w+)/.exec(read('log'));
  expect(log).toMatch(new RegExp(`failed here, but passed on another machine.*: ${failed}\n`));
});

test('runners whose commands differ all say so, even one that comes after the end', async () => {
  const { runner, waitUntilBusy, remove } = build(service, { 'hold-1': '' });
  const other = { command: ['env', 'MODE=other', 'sh', 'test.sh'] };
  const first = runner('1/3');
  await waitUntilBusy('1');
  const second = runner('2/3', '', other);
  await second.waitForMessage('joined');
  remove('hold-1');
  const logs = [
    ...(await expectCodes([first, second], [0, 0])),
    ...(await expectCodes([runner('3/3')], [0])),
  ];
  for (const log of logs) expect(log).toMatch(/WARNING: The runners' commands differed.*\n.*Passed.*\n$/);
});
