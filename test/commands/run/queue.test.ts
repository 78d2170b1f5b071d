// With a queue, if every runner exits with 0, every job passed on this commit.
import { execFileSync } from 'node:child_process';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startService, useService } from '../../support/service.js';
import { build } from './build.js';
import { expectCodes, NAMES } from './project.js';

const service = await useService();
const { api } = service;

test('three runners run every job once, and each says how it went', async () => {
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
    const it = build(service, { 'fail-c': '' });
    const runner = (shard) => it.runner(shard, '--max-jobs 1');
    const logs = await expectCodes([runner('1/2'), runner('2/2')], [1, 1]);
    const machine = it.logged('fail', '1').length > 0 ? 1 : 2;
    it.write('log');
    return { ...it, runner, logs, machine };
  }

  test('turns every runner red, and each says where the output is', async () => {
    const { logs, machine } = await failedBuild();
    const [, lease] = /Lease (\d+) FAILED/.exec(logs[machine - 1]);
    for (const log of logs)
      expect(log).toMatch(new RegExp(`FAILED: lease ${lease} on machine ${machine}, .*: c\n`));
  });

  test('runs again in a rerun of any one runner, until it passes, and then everything does', async () => {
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

  test('keeps a rerun of all runners red, also one that comes after its end', async () => {
    const { runner, logged } = await failedBuild();
    await expectCodes([runner('2/2')], [1]);
    await expectCodes([runner('1/2')], [1]);
    expect(logged('start')).toEqual(['c']);
  });
});

test('a late runner gets the verdict, but not that of another commit', async () => {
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
  await expectCodes([runner('3/3')], [1]);
  expect(logged('start', '3')).toEqual(NAMES);
});

describe('a runner that has a lease', () => {
  async function busyRunner(flags = '') {
    const it = build(service, { 'hold-1': '' });
    const first = it.runner('1/2', flags);
    await it.waitUntilBusy('1');
    return { ...it, first };
  }

  test('keeps it for as long as its call takes', async () => {
    const { first, remove, logged } = await busyRunner('--lease-seconds 4');
    await new Promise((resolve) => setTimeout(resolve, 7000));
    remove('hold-1');
    await expectCodes([first], [0]);
    expect(logged('start')).toEqual(NAMES);
  });

  test('and is killed loses it to another', async () => {
    const { first, runner, logged } = await busyRunner('--lease-seconds 3');
    await first.kill('SIGKILL');
    await expectCodes([runner('2/2', '--lease-seconds 3')], [0]);
    expect(logged('pass', '2')).toEqual(NAMES);
  });

  test('and gets SIGTERM hands it back at once, though its command exits with 0', async () => {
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
  ])('and is frozen wakes to the verdict of another that %s', async (_, files, code) => {
    const { first, runner, logged, write, remove } = await busyRunner('--lease-seconds 3');
    first.child.kill('SIGSTOP');
    files.forEach((file) => write(file));
    remove('hold-1');
    await expectCodes([runner('2/2', '--lease-seconds 3')], [code]);
    first.child.kill('SIGCONT');
    await expectCodes([first], [code]);
    expect(logged('start', '2')).toEqual(NAMES);
  });

  test('and runs past --timeout fails its jobs, though its command exits with 0', async () => {
    const { runner, queue } = build(service, { 'tests.txt': 'a', 'hold-a': '' });
    await expectCodes([runner('1/1', '--timeout 0.5')], [1]);
    expect((await queue()).counts).toMatchObject({ passed: 0, failed: 1 });
  });

  test('and is replaced stops, with 2', async () => {
    const { first, runner, logged } = await busyRunner();
    const second = runner('1/2', '', { env: { RUNNER: 'second' } });
    const [log] = await expectCodes([first, second], [2, 0]);
    expect(log).toContain('own --suite');
    expect(logged('pass', 'second')).toEqual(NAMES);
  });

  test('of a queue that is deleted stops, with 2 and no fallback', async () => {
    const { first, queue, logged } = await busyRunner('--fallback');
    await api.delete(`/v1/queues/${(await queue()).id}`).expect(204);
    expect((await expectCodes([first], [2]))[0]).toContain('deleted');
    expect(logged('pass')).toEqual([]);
  });

  test('makes one with another list exit with 2, and no fallback', async () => {
    const { runner, write, logged } = await busyRunner();
    write('tests.txt', [...NAMES, 'extra'].join('\n'));
    expect((await expectCodes([runner('2/2', '--fallback')], [2]))[0]).toContain('extra');
    expect(logged('call', '2')).toEqual([]);
  });
});

test('a job that kills its runner fails in the end, and says so', async () => {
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

test.each([
  ['passes', {}, 0],
  ['fails', { 'fail-2': '' }, 1],
])('a backup that %s decides, and the call that it overtakes is stopped', async (_, files, code) => {
  const { runner, waitUntilBusy, logged } = build(service, { 'hold-1': '', ...files });
  const slow = runner('1/2', '--backups');
  await waitUntilBusy('1');
  const [log] = await expectCodes([slow, runner('2/2', '--backups')], [code, code]);
  expect(log).toContain('no longer needs it');
  expect(logged('stopped', '1')).not.toEqual([]);
  expect(logged('start', '2')).toEqual(NAMES);
});

test('the key comes from the environment, and the build from the CI system', async () => {
  const guarded = await startService({ API_KEYS: 'ci:a-secret-that-is-long-enough' });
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
  expect(logs.join()).not.toContain('a-secret');
});
