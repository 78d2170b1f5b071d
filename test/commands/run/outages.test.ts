// `lastcall run` when the service is unreachable. project.ts explains the files hold-X and fail-X.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { newDatabaseUrl } from '../../support/database.js';
import { startProcess } from '../../support/processes.js';
import { startProxy } from '../../support/proxy.js';
import { useService } from '../../support/service.js';
import { build } from './build.js';
import { expectCodes, NAMES, until } from './project.js';

const service = await useService();

/** A TCP proxy between runners and a service. A test can cut it, and reconnect it to the same or another service. */
async function startLink(target = service.url) {
  const sockets = new Set();
  const server = createServer((socket) => {
    if (!target) return void socket.destroy();
    const pair = [socket, connect(Number(new URL(target).port), '127.0.0.1')];
    for (const [from, to] of [pair, pair.toReversed()]) {
      sockets.add(from.on('error', () => {}).on('close', () => to.destroy()));
      from.pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    target = null;
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => server.close() && cut());
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    cut,
    reconnect: (url = service.url) => (target = url),
  };
}

test.each(['SIGTERM', 'SIGKILL'])(
  'runners outlast a service that gets %s and starts again',
  async (signal) => {
    const env = { DATABASE_URL: newDatabaseUrl() };
    const before = await startProcess(env);
    const link = await startLink(before.url);
    const { runner, waitUntilBusy, remove, logged } = build(link, { 'hold-1': '', 'hold-2': '' });
    const runners = ['1/2', '2/2'].map((shard) => runner(shard, '--max-jobs 1 --patience 100'));
    await Promise.all([waitUntilBusy('1'), waitUntilBusy('2')]);
    await before.kill(signal);
    remove('hold-1');
    await runners[0].waitForMessage('out of reach');
    link.reconnect((await startProcess(env)).url);
    remove('hold-2');
    await expectCodes(runners, [0, 0]);
    expect(logged('start')).toEqual(NAMES);
  },
);

test('with every other reply lost, each job still runs once, in one round', async () => {
  let replies = 0;
  const url = await startProxy(service.url, { prefix: '/ci', dropReply: () => replies++ % 2 === 0 });
  const { runner, logged, queue } = build({ ...service, url });
  await expectCodes([runner('1/1', '--max-jobs 2')], [0]);
  expect(logged('start')).toEqual(NAMES);
  expect(await queue()).toMatchObject({ round: 1, passed: true });
});

test('a runner exits with 2 if the service stays down, though all of its own jobs passed', async () => {
  const link = await startLink();
  const { runner, waitUntilBusy, remove, logged } = build(link, { 'tests.txt': 'a', 'hold-a': '' });
  const running = runner('1/1', '--patience 1');
  await waitUntilBusy('1');
  link.cut();
  remove('hold-a');
  expect((await expectCodes([running], [2]))[0]).toContain('Gave up after 1 s');
  expect(logged('pass')).toEqual(['a']);
});

test('SIGTERM ends the retries, with no fallback', async () => {
  const { runner, logged } = build(await startLink(null));
  const running = runner('1/1', '--patience 1000 --fallback');
  await running.waitForMessage('out of reach');
  expect(await running.kill('SIGTERM')).toMatchObject({ code: 2 });
  expect(logged('call')).toEqual([]);
});

describe('the fallback', () => {
  const FLAGS = '--fallback --patience 0.3 --max-jobs 1';

  test('covers the list between the runners, whatever timings each has', async () => {
    const { runner, logged } = build(await startLink(null), {
      one: 'a,100\nb,1\nc,1',
      two: 'f,100\ne,1\nd,1',
    });
    const runners = [
      runner('1/2', `one --objective max-min ${FLAGS} --speeds 2,1`),
      runner('2/2', `two ${FLAGS} --speeds 2,1`),
    ];
    for (const log of await expectCodes(runners, [0, 0])) expect(log).toContain('FALLING BACK');
    expect(logged('pass')).toEqual(NAMES);
    expect(logged('pass', '1')).toHaveLength(4);
  });

  /** Runner 1 is cut off during its first call. */
  async function cutOff(shard, flags = '') {
    const link = await startLink();
    const fixture = build(service, { 'hold-1': '' });
    const first = fixture.runner(shard, `${FLAGS} --url ${link.url} ${flags}`);
    await fixture.waitUntilBusy('1');
    link.cut();
    return { ...fixture, link, first, job: fixture.logged('start')[0] };
  }

  test('skips the jobs that already passed on this runner', async () => {
    const { first, remove, logged } = await cutOff('1/1');
    remove('hold-1');
    await expectCodes([first], [0]);
    expect(logged('start')).toEqual(NAMES);
  });

  test('still counts an earlier failure, even if the whole shard then passes', async () => {
    const { first, remove, write, logged, job } = await cutOff('1/1', '--patience 5');
    write(`fail-${job}`);
    remove('hold-1');
    await until(() => logged('fail')).toEqual([job]);
    remove(`fail-${job}`);
    expect((await expectCodes([first], [1]))[0]).toContain('FAILED: lease 1');
    expect(logged('pass')).toEqual(NAMES);
  });

  test('of one runner leaves the whole list to a runner that still reaches the service', async () => {
    const { first, runner, remove, logged, link } = await cutOff('1/2', '--lease-seconds 3');
    remove('hold-1');
    await first.waitForMessage('FALLING BACK');
    link.reconnect();
    await expectCodes([first, runner('2/2', '--lease-seconds 3')], [0, 0]);
    expect(logged('pass', '2')).toEqual(NAMES);
  });

  test('in a rerun cannot turn every runner green while a job fails', async () => {
    const link = await startLink();
    const { runner } = build(link, { 'fail-c': '' });
    await expectCodes([runner('1/2'), runner('2/2')], [1, 1]);
    link.cut();
    const ends = await Promise.all(['1/2', '2/2'].map((shard) => runner(shard, FLAGS).ended));
    expect(ends.map(({ code }) => code).toSorted((a, b) => a - b)).toEqual([0, 1]);
  });
});

test('a failure reported after a pass does not change the verdict, but is flagged as flaky', async () => {
  const link = await startLink();
  const { runner, waitUntilBusy, remove, logged } = build(service, {
    'tests.txt': 'a',
    'hold-1': '',
    'fail-1': '',
  });
  const first = runner('1/2', `--url ${link.url} --lease-seconds 3 --patience 100`);
  await waitUntilBusy('1');
  link.cut();
  remove('hold-1');
  await first.waitForMessage('FAILED');
  await expectCodes([runner('2/2', '--lease-seconds 3')], [0]);
  link.reconnect();
  expect((await expectCodes([first], [0]))[0]).toContain('may be flaky: a');
  expect(logged('pass', '2')).toEqual(['a']);
});
