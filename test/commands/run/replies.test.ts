// Tests `lastcall run` against a fake service: what it sends, and how it handles replies that the real service would
// not give.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { adviceOn } from '../../../src/commands/run/advice.js';
import { build } from './build.js';
import { expectCodes, NAMES, until } from './project.js';

const PASSED = { state: 'finished', passed: true, failedCount: 0, failures: [] };
const work = (lease, ...names) => ({ state: 'work', lease, jobs: names.map((name) => ({ name })) });
const NO_REPLY = () => {};

/**
 * Starts a fake service, and returns a project whose runners use it. `script` maps the last segment of a route to its
 * replies, which are given in order, and the last is then repeated. A reply that is a function writes the response
 * itself.
 */
async function scriptedService(script, files = {}) {
  const replies = {
    queues: [{ id: 'q' }],
    workers: [{ id: 'w', round: 1 }],
    heartbeat: [{ stop: false }],
    ...script,
  };
  const requests = [];
  const server = createServer((request, response) => {
    void buffer(request).then((bytes) => {
      const route = request.url.split('?')[0].split('/').at(-1);
      const text = String(request.headers['content-encoding'] ? gunzipSync(bytes) : bytes);
      requests.push({ route, body: text && JSON.parse(text), at: performance.now() });
      const reply = replies[route]?.length > 1 ? replies[route].shift() : replies[route]?.[0];
      if (typeof reply === 'function') reply(response);
      else response.writeHead(reply ? 200 : 404).end(JSON.stringify(reply));
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const sent = (route) => requests.filter((request) => request.route === route);
  return { ...build({ url: `http://127.0.0.1:${server.address().port}` }, files), sent };
}

test('a name from outside the list runs nothing, and exits with 2 without falling back', async () => {
  const { runner, logged, sent } = await scriptedService({ next: [work(1, 'a', '--help')] });
  expect((await expectCodes([runner('1/1', '--fallback')], [2]))[0]).toContain('not in this runner');
  expect(logged('call')).toEqual([]);
  expect(sent('w')).toHaveLength(1);
});

describe("a reply that is not Lastcall's own", () => {
  const page = (status, body, headers?) => (response) => response.writeHead(status, headers).end(body);
  const FOREIGN = [
    ['a 404 page', page(404, '404 page not found'), '404 Not Found'],
    ['a 403 page', page(403, '<html>Blocked'), '403 Forbidden'],
    ['a login page', page(200, '<html>Sign in'), '<html>Sign in'],
    ['a redirect', page(302, '', { location: '/login' }), 'points to /login'],
    ["a gateway's JSON", page(401, '{"code": "denied", "detail": "No."}'), '401 Unauthorized'],
    ['a lease with no names', work(1), '200 OK'],
    ['a verdict that is not a boolean', { ...PASSED, passed: 'false' }, '200 OK'],
  ];

  test('is retried on every route, and stops no running test', async () => {
    const replies = [...FOREIGN.map(([, reply]) => reply), page(408, '<html>'), page(407, '')];
    const { runner, sent, remove, logged } = await scriptedService(
      {
        queues: [replies[0], replies[2], { id: 'q' }],
        workers: [page(407, ''), { id: 'w', round: 1 }],
        next: [page(408, '<html>'), work(1, 'a'), replies[1], PASSED],
        heartbeat: [...replies, { stop: false }],
      },
      { 'hold-a': '' },
    );
    const running = runner('1/1', '--lease-seconds 1');
    await Promise.race([
      running.ended,
      until(() => sent('heartbeat').length).toBeGreaterThan(replies.length),
    ]);
    remove('hold-a');
    await expectCodes([running], [0]);
    expect([logged('pass'), logged('stopped')]).toEqual([['a'], []]);
  });

  test.each(FOREIGN)('is never a verdict: %s', async (_, reply, cause) => {
    const { runner, logged } = await scriptedService({ next: [reply] });
    const [log] = await expectCodes([runner('1/1', '--patience 0.2')], [2]);
    expect(log).toContain(cause);
    expect(log).toContain('Gave up');
    expect(logged('call')).toEqual([]);
  });

  test('leads to the fallback once the service has answered', async () => {
    const { runner, logged } = await scriptedService({ next: [page(404, '')] });
    await expectCodes([runner('1/1', '--patience 0 --fallback')], [0]);
    expect(logged('pass')).toEqual(NAMES);
  });

  test('from the first request on questions the URL early, and --fallback does not hide it', async () => {
    const { runner, logged } = await scriptedService({ queues: [page(404, '')] });
    await runner('1/1', '--patience 1000').waitForMessage('Is it the address of a Lastcall service');
    expect((await expectCodes([runner('1/1', '--patience 0.2 --fallback')], [2]))[0]).toContain(
      'Is it the address',
    );
    expect(logged('call')).toEqual([]);
  });
});

test.each([
  ['', 1],
  ['--max-jobs 1', 0],
])('with the flags "%s" it guesses that a start costs %i s', async (flags, startupSeconds) => {
  const { runner, sent } = await scriptedService({ next: [PASSED] });
  await expectCodes([runner('1/1', flags)], [0]);
  expect(sent('queues')[0].body).toMatchObject({ startupSeconds });
});

test('it retries a 429, a 5xx, a broken reply and silence', async () => {
  const next = [
    (response) => response.writeHead(429, { 'retry-after': '1' }).end(),
    (response) => response.writeHead(502).end('<html>'),
    (response) => response.writeHead(200, { 'content-length': 99 }).write('{', () => response.destroy()),
    PASSED,
  ];
  const [flaky, silent] = [
    await scriptedService({ next }),
    await scriptedService({ next: [NO_REPLY, PASSED] }),
  ];
  await expectCodes([flaky.runner('1/1'), silent.runner('1/1', '--patience 1 --lease-seconds 1')], [0, 0]);
  const [first, second] = flaky.sent('next');
  expect(second.at - first.at).toBeGreaterThanOrEqual(1000);
});

test('it does not poll in a tight loop when long polls are answered at once', async () => {
  const { runner, sent, remove } = await scriptedService(
    { next: [...Array(6).fill({ state: 'wait' }), work(1, 'a'), PASSED] },
    { 'hold-a': '' },
  );
  const start = performance.now();
  const running = runner('1/1');
  await until(() => sent('heartbeat').length).toBeGreaterThanOrEqual(6);
  remove('hold-a');
  await expectCodes([running], [0]);
  expect(performance.now() - start).toBeGreaterThan(12 * 250);
});

test('a result that never comes does not change the exit code', async () => {
  const { runner } = await scriptedService({ next: [PASSED], result: [NO_REPLY] });
  expect((await expectCodes([runner('1/1')], [0]))[0]).toContain('The verdict stands');
});

test('it reports no result for a cancelled lease, though the command exits with 0', async () => {
  let isHeld = () => false;
  const heartbeat = [(response) => response.end(JSON.stringify({ stop: isHeld() }))];
  const { runner, sent, logged } = await scriptedService(
    { next: [work(1, 'a'), PASSED], heartbeat },
    { 'hold-a': '' },
  );
  isHeld = () => logged('start').length > 0;
  await expectCodes([runner('1/1')], [0]);
  expect([logged('stopped'), sent('next').map(({ body }) => body)]).toEqual([['-'], [{}, {}]]);
});

test('a replica that does not know a field yet is tried again', async () => {
  const detail = 'The body has an unknown field "crossCheck". It takes machine, speed, maxJobs.';
  const refusal = (response) =>
    response.writeHead(400).end(JSON.stringify({ status: 400, code: 'invalid_field', detail }));
  const { runner, sent } = await scriptedService({
    workers: [refusal, { id: 'w', round: 1 }],
    next: [PASSED],
  });
  await expectCodes([runner('1/1')], [0]);
  expect(sent('workers')).toHaveLength(2);
});

test('it sends a size only for a job that has a timing, however long the list', async () => {
  const names = Array.from({ length: 10_000 }, (_, i) => `test-${i}`);
  const { runner, sent } = await scriptedService(
    { next: [PASSED] },
    { 'tests.txt': names.join('\n'), times: '{"test-7": 2.5}' },
  );
  await expectCodes([runner('1/1', 'times')], [0]);
  const { jobs } = sent('queues')[0].body;
  expect(jobs).toHaveLength(10_000);
  expect(jobs.filter((job) => 'size' in job)).toEqual([{ name: 'test-7', size: 2.5 }]);
});

describe('a report', () => {
  async function resultsWith(script, path, files) {
    const { runner, sent } = await scriptedService({ next: [work(1, 'a', 'b'), PASSED] }, files);
    const { stderr } = await runner('1/1', `--report ${path}`, { command: ['sh', '-c', script] }).ended;
    return { stderr, results: sent('next')[1].body.results.map(({ passed, seconds }) => [passed, seconds]) };
  }

  test.each([
    [
      '<testsuite><testcase name="a" time="2"/><testcase name="b"/><testcase name="c" time="9"/></testsuite>',
      0,
    ],
    ['{"durations": [{"spec": "a", "duration": 2000}, {"spec": "b", "duration": null}]}', 0],
    ['a,1\na,3\nb,1e15', 1],
  ])('gives times: %s', async (report, code) => {
    const { results } = await resultsWith(`cp report new/{lease}; exit ${code}`, 'new/{lease}', { report });
    expect(results).toEqual([
      [code === 0, 2],
      [code === 0, undefined],
    ]);
  });

  test('names a failed test that shares its name with a passing one', async () => {
    const report = '<testsuite><testcase name="a"><failure/></testcase><testcase name="a"/></testsuite>';
    expect(
      (await resultsWith('cp report new/{lease}; exit 1', 'new/{lease}', { report })).results,
    ).toHaveLength(1);
  });

  test.each([
    ['a failure', '<failure/></testcase>', false],
    ['a failure that the framework retried', '<failure/></testcase><testcase name="a"/>', true],
  ])('with %s decides a call that exits with 0', async (_, rest, passed) => {
    const report = `<testsuite><testcase name="a">${rest}<testcase name="b"/></testsuite>`;
    const { results } = await resultsWith('cp report new/{lease}', 'new/{lease}', { report });
    expect(results[0][0]).toBe(passed);
  });

  test.each([
    ['missing', 'true', {}],
    ['stale', 'true', { report: 'a,1' }],
    ['not well-formed', 'echo "<testsuite><" > report', {}],
    ['never matched a name', 'echo unlisted,1 > report', {}],
  ])('that never works is only a warning: %s', async (note, script, files) => {
    const { results, stderr } = await resultsWith(script, 'report', files);
    expect(stderr).toContain(note);
    expect(stderr).toContain('WARNING: The report report never matched');
    expect(results).toEqual([
      [true, undefined],
      [true, undefined],
    ]);
  });
});

test('the last lines point out what held a build up, and only that', () => {
  const machine = (name, speed, measuredSpeed) => ({ name, speed, measuredSpeed, jobCount: 9, busy: 100 });
  const even = {
    achieved: 125,
    optimum: { status: 'bounded', value: 95, bound: 90 },
    fixedPlan: 200,
    leaseCount: 9,
    leaseCost: 1,
    longestJob: { name: 'e2e', seconds: 30 },
    machines: [machine('1', 4, 4), machine('2', 1, 0.9), machine('3', 1, 1), machine('4', 1, null)],
  };
  expect(adviceOn(even)).toEqual([
    expect.stringMatching(/took 2 min 5 s.*90\.0 s to 95\.0 s.*fixed split 3 min 20 s/),
  ]);
  const adviceWith = (change) =>
    adviceOn({ ...even, ...change })
      .slice(1)
      .join();
  expect(adviceWith({ machines: even.machines.with(1, machine('2', 1, 1 / 3)) })).toMatch(
    /^Machine 2 .* 3\.0 times/,
  );
  expect(adviceWith({ longestJob: { name: 'e2e', seconds: 120 } })).toMatch(
    /^e2e .*more runners would not help/,
  );
  expect(adviceWith({ leaseCost: 20 })).toMatch(/^Starting .* 9 times/);
  expect(adviceOn({ ...even, optimum: { status: 'pending', value: null, bound: null } })[0]).toContain(
    'on the page',
  );
});
