// `lastcall run` with a real queue. These tests guard its guarantee: if every runner exits with 0, every job passed on
// this commit. project.ts explains the files hold-X and fail-X.
import { execFileSync } from 'node:child_process';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startService, useService } from '../../support/service.js';
import { lacksTool } from '../../support/tools.js';
import { build } from './build.js';
import { expectCodes, NAMES, until } from './project.js';

const service = await useService();
const { api } = service;

test('three runners run every job once, and each prints a summary', async () => {
  const { runner, logged, remove, waitUntilBusy, queue, read } = build(service, {
    'hold-1': '',
    'hold-2': '',
  });
  const runners = ['1/3', '2/3', '3/3'].map((shard) => runner(shard, '--max-jobs 1 --svg queue.svg'));
  await Promise.all([waitUntilBusy('1'), waitUntilBusy('2'), waitUntilBusy('3')]);
  remove('hold-1', 'hold-2');
  const logs = await expectCodes(runners, [0, 0, 0]);
  expect(logged('pass')).toEqual(NAMES);
  const { id, passed } = await queue();
  expect(passed).toBe(true);
  for (const log of logs) {
    expect(log).toMatch(/Lease \d has 1 job: [a-f]\n.*The queue took .*optimum/s);
    expect(log.trim().split('\n').at(-1)).toMatch(
      new RegExp(`Passed: 6 jobs.* ${service.url}/ui#/queues/${id}$`),
    );
  }
  expect(read('queue.svg')).toContain('<svg');
});

describe('a job that fails', () => {
  async function failedBuild() {
    const fixture = build(service, { 'fail-c': '' });
    const runner = (shard) => fixture.runner(shard, '--max-jobs 1');
    // Both runners must be in the first round, since one that came after a red round would start the next.
    fixture.write('hold-1');
    fixture.write('hold-2');
    const runners = [runner('1/2'), runner('2/2')];
    await Promise.all([fixture.waitUntilBusy('1'), fixture.waitUntilBusy('2')]);
    fixture.remove('hold-1', 'hold-2');
    const logs = await expectCodes(runners, [1, 1]);
    const machine = fixture.logged('fail', '1').length > 0 ? 1 : 2;
    fixture.write('log');
    return { ...fixture, runner, logs, machine };
  }

  test('turns every runner red, and each says where the output is', async () => {
    const { logs, machine } = await failedBuild();
    const [, lease] = /Lease (\d+) FAILED/.exec(logs[machine - 1]);
    for (const log of logs)
      expect(log).toMatch(new RegExp(`FAILED: lease ${lease} on machine ${machine}, .*: c\n`));
  });

  test('is all that a rerun of any one runner runs, and once it passes a rerun runs every job', async () => {
    const { runner, logged, remove, write, machine } = await failedBuild();
    const other = `${3 - machine}/2`;
    await expectCodes([runner(other)], [1]);
    expect(logged('start')).toEqual(['c']);
    remove('fail-c');
    await expectCodes([runner(other)], [0]);
    expect(logged('pass')).toEqual(['c']);
    write('log');
    await expectCodes([runner(other)], [0]);
    expect(logged('pass')).toEqual(NAMES);
  });

  test('is tried again by a runner that had not joined the red round', async () => {
    const { runner, logged, remove } = await failedBuild();
    await expectCodes([runner('2/2')], [1]);
    remove('fail-c');
    const [log] = await expectCodes([runner('1/2')], [0]);
    expect(logged('start')).toEqual(['c', 'c']);
    expect(log).toContain('FLAKY: failed, and later passed: c');
  });
});

test.skipIf(lacksTool('git'))('a late runner gets the verdict, unless its commit differs', async () => {
  const { cwd, runner, logged, write } = build(service);
  const git = (args) =>
    execFileSync('git', `-c user.name=t -c user.email=t@example.com ${args}`.split(' '), {
      cwd,
      stdio: 'pipe',
    });
  git('init');
  git('commit --allow-empty -m first');
  await expectCodes([runner('1/3')], [0]);
  await expectCodes([runner('2/3')], [0]);
  expect([logged('pass', '1'), logged('call', '2')]).toEqual([NAMES, []]);

  git('commit --allow-empty -m second');
  write('fail-a');
  await expectCodes([runner('3/3', '--max-jobs 1')], [1]);
  expect(logged('start', '3')).toEqual(NAMES);
});

test.skipIf(lacksTool('git'))(
  'runners that each merge share a queue only if their trees are equal',
  async () => {
    const { cwd, runner, logged, write } = build(service);
    const git = (args) =>
      execFileSync('git', `-c user.name=t -c user.email=t@example.com ${args}`.split(' '), {
        cwd,
        stdio: 'pipe',
      });
    const mergeAs = (agent) => [
      git('checkout --detach base'),
      git(`-c user.name=${agent} merge --no-ff change`),
    ];
    ['init -b base', 'commit --allow-empty -m 1', 'checkout -b change', 'commit --allow-empty -m 2'].forEach(
      git,
    );
    mergeAs('one');
    await expectCodes([runner('1/3')], [0]);
    mergeAs('two');
    await expectCodes([runner('2/3')], [0]);
    expect(logged('call', '2')).toEqual([]);

    write('fail-a');
    ['checkout change', 'add fail-a', 'commit -m 3'].forEach(git);
    mergeAs('three');
    await expectCodes([runner('3/3')], [1]);
  },
);

test('a runner that ends up alone says so, unless that is to be expected', async () => {
  const { runner } = build(service);
  const warns = async (running) => (await expectCodes([running], [0]))[0].includes('No other runner joined');
  expect(await warns(runner('1/2', '--processes 2'))).toBe(true);
  expect(await warns(runner('2/2', '--processes 2')), 'a late runner').toBe(false);
  expect(await warns(runner('1/2', '--processes 2')), 'a rerun').toBe(false);
  expect(await warns(build(service).runner('1/1')), 'the only runner').toBe(false);
});

describe('a runner that has a lease', () => {
  async function busyRunner(flags = '') {
    const fixture = build(service, { 'hold-1': '' });
    const first = fixture.runner('1/2', flags);
    await fixture.waitUntilBusy('1');
    return { ...fixture, first };
  }

  test('keeps it for as long as its call takes', async () => {
    const { first, remove, logged } = await busyRunner('--lease-seconds 4');
    // The passing of time is what is tested: without heartbeats, the lease would expire during this wait.
    await new Promise((resolve) => setTimeout(resolve, 7000));
    remove('hold-1');
    await expectCodes([first], [0]);
    expect(logged('start')).toEqual(NAMES);
  });

  test('loses it to another runner when killed', async () => {
    const { first, runner, logged } = await busyRunner('--lease-seconds 3');
    await first.kill('SIGKILL');
    await expectCodes([runner('2/2', '--lease-seconds 3')], [0]);
    expect(logged('pass', '2')).toEqual(NAMES);
  });

  test('hands it back at once on SIGTERM, though its command exits with 0', async () => {
    const { first, runner, logged } = await busyRunner('--lease-seconds 3600');
    expect(await first.kill('SIGTERM')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('SIGTERM'),
    });
    await expectCodes([runner('2/2')], [0]);
    expect([logged('stopped'), logged('pass', '2')]).toEqual([['-'], NAMES]);
  });

  test.each([
    ['passes', [], 0],
    ['fails', ['fail-2'], 1],
  ])('takes the verdict of another runner that %s while this one is frozen', async (_, files, code) => {
    const { first, runner, logged, write, remove } = await busyRunner('--lease-seconds 3');
    first.child.kill('SIGSTOP');
    files.forEach((file) => write(file));
    remove('hold-1');
    await expectCodes([runner('2/2', '--lease-seconds 3')], [code]);
    first.child.kill('SIGCONT');
    await expectCodes([first], [code]);
    expect(logged('start', '2')).toEqual(NAMES);
  });

  test('fails its jobs after --timeout, though its command exits with 0', async () => {
    const { runner, queue } = build(service, { 'tests.txt': 'a', 'hold-a': '' });
    await expectCodes([runner('1/1', '--timeout 0.5')], [1]);
    expect((await queue()).counts).toMatchObject({ passed: 0, failed: 1 });
  });

  test('exits with 2 when another runner replaces it', async () => {
    const { first, runner, logged } = await busyRunner();
    const second = runner('1/2', '', { env: { RUNNER: 'second' } });
    const [log] = await expectCodes([first, second], [2, 0]);
    expect(log).toContain('own --suite');
    expect(logged('pass', 'second')).toEqual(NAMES);
  });

  test('exits with 2 and does not fall back when its queue is deleted', async () => {
    const { first, queue, logged } = await busyRunner('--fallback');
    await api.delete(`/v1/queues/${(await queue()).id}`).expect(204);
    expect((await expectCodes([first], [2]))[0]).toContain('deleted');
    expect(logged('pass')).toEqual([]);
  });

  test('makes a runner with a different list exit with 2 and not fall back', async () => {
    const { runner, write, logged } = await busyRunner();
    write('tests.txt', [...NAMES, 'extra'].join('\n'));
    expect((await expectCodes([runner('2/2', '--fallback')], [2]))[0]).toContain('extra');
    expect(logged('call', '2')).toEqual([]);
  });
});

test('a job that kills its runner fails after three tries, and the log says why', async () => {
  const { runner } = build(service, { 'tests.txt': 'a', 'test.sh': 'kill -9 $PPID' });
  for (const code of [null, null, null]) await expectCodes([runner('1/1')], [code]);
  expect((await expectCodes([runner('1/1')], [1]))[0]).toContain('kills its runner');
});

test('a command that cannot start hands its lease back', async () => {
  const { runner, logged } = build(service);
  await expectCodes([runner('1/2', '--lease-seconds 3600', { command: ['no-such-program'] })], [2]);
  await expectCodes([runner('2/2')], [0]);
  expect(logged('pass')).toEqual(NAMES);
});

test('a backup that passes first decides the verdict, and the slower call is stopped', async () => {
  const { runner, waitUntilBusy, logged } = build(service, { 'hold-1': '' });
  const slow = runner('1/2', '--backups');
  await waitUntilBusy('1');
  const [log] = await expectCodes([slow, runner('2/2', '--backups')], [0, 0]);
  expect(log).toContain('no longer needs it');
  expect(logged('stopped', '1')).not.toEqual([]);
  expect(logged('start', '2')).toEqual(NAMES);
});

test('a backup that fails does not beat an original that is still running', async () => {
  const { runner, waitUntilBusy, remove, queue } = build(service, { 'hold-1': '', 'fail-a@2': '' });
  const flags = '--backups --max-jobs 1 --speeds 1,1';
  const slow = runner('1/2', flags);
  await waitUntilBusy('1');
  const fast = runner('2/2', flags);
  await fast.waitForMessage('FAILED');
  await until(async () => (await queue()).machines[1].state).toBe('idle');
  remove('hold-1');
  for (const log of await expectCodes([slow, fast], [0, 0]))
    expect(log).toContain('FLAKY: failed, and later passed: a');
});

test('the key comes from the environment, and the build from the CI system', async () => {
  const guarded = await startService({ RUNNER_KEYS: 'ci:a-secret-that-is-long-enough' });
  onTestFinished(guarded.stop);
  const { lastcall } = build(guarded);
  const run = (env) =>
    lastcall('run --only tests.txt --suite s --fallback -- true'.split(' '), {
      LASTCALL_URL: `${guarded.url}/`,
      GITLAB_CI: 'true',
      CI_PIPELINE_ID: '77',
      CI_COMMIT_SHA: 'abc',
      CI_NODE_TOTAL: '1',
      ...env,
    });
  const logs = await expectCodes(
    [run({}), run({ LASTCALL_API_KEY: 'a-secret-that-is-long-enough\n' })],
    [2, 0],
  );
  expect(logs[0]).toContain('LASTCALL_API_KEY');
  expect(logs[1]).toContain(`build 77 abc ${process.platform} ${process.arch}`);
  expect(logs[1]).not.toContain('missing');
  expect(logs.join()).not.toContain('a-secret');
});

test('a rerun with --rerun-all runs the jobs that had passed too', async () => {
  const { runner, logged } = build(service, { 'flake-c': '' });
  await expectCodes([runner('1/1', '--max-jobs 1 --rerun-all')], [1]);
  await expectCodes([runner('1/1', '--max-jobs 1 --rerun-all')], [0]);
  expect(logged('start')).toEqual([...NAMES, ...NAMES].sort());
});
