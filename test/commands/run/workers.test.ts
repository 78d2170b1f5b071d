// `lastcall run --worker`, with a fake worker that can misbehave in each way. frameworks.test.ts has the real plug-ins.
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { codeBlockWith } from '../../support/manual.js';
import { useService } from '../../support/service.js';
import { lacksTool } from '../../support/tools.js';
import { build } from './build.js';
import { expectCodes, NAMES, project, until } from './project.js';

const service = await useService();

/**
 * A test controls it with files, where X is a job's name: `fail-X`, `flake-X` (fails once), `exit-X` (exits with 0),
 * `kill-X`, `fork-X` (crashes, and leaves a child that holds the socket), `hold-X` (waits while the file exists, on
 * runner 1 alone if the file says so) and `say-X` (sends that file's text in place of a result). $END is its exit code.
 */
const FAKE_WORKER = `
import { spawn } from 'node:child_process';
import { appendFileSync, existsSync as has, readFileSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
const { RUNNER, LASTCALL_SOCKET, LASTCALL_PROCESS = '-', END = '0', JOBS } = process.env;
const log = (event, name) => appendFileSync('log', [event, RUNNER, name].join(' ') + '\\n');
const text = (file) => { try { return readFileSync(file, 'utf8'); } catch { return null; } };
const socket = connect(LASTCALL_SOCKET);
const send = (message) => new Promise((done) => socket.write(JSON.stringify(message) + '\\n', done));
// Like many real workers, it answers SIGTERM by calling its job done.
let current;
process.on('SIGTERM', () => send({ type: 'result', name: current, passed: true }).then(() => process.exit(0)));
log('call', LASTCALL_PROCESS);
log('id', process.argv[2]);
send({ type: 'ready', jobs: JOBS && JSON.parse(JOBS) });
for await (const line of createInterface(socket)) {
  for (const { name } of JSON.parse(line).jobs) {
    log('start', (current = name));
    while (['', RUNNER].includes(text('hold-' + name))) await sleep(20);
    if (has('fork-' + name)) spawn('sleep', ['600'], { stdio: ['ignore', 'ignore', 'ignore', socket] });
    if (has('exit-' + name)) process.exit(0);
    if (has('kill-' + name) || has('fork-' + name)) process.kill(process.pid, 'SIGKILL');
    const passed = !has('fail-' + name) && !has('flake-' + name);
    rmSync('flake-' + name, { force: true });
    log(passed ? 'pass' : 'fail', name);
    if (has('say-' + name)) socket.write(text('say-' + name) + '\\n');
    else await send({ type: 'result', name, passed, message: passed ? null : name + ' is wrong' });
  }
}
if (END === 'hang') await sleep(600_000);
process.exit(Number(END));`;

const COMMAND = [process.execPath, 'worker.mjs', '{lease}'];
const allBut = (name) => NAMES.filter((other) => other !== name);

function withWorker(fixture) {
  fixture.write('worker.mjs', FAKE_WORKER);
  const runner = (shard, flags = '', options = {}) =>
    fixture.runner(shard, `--worker ${flags}`, { command: COMMAND, ...options });
  return { ...fixture, runner };
}

describe.each([
  ['a queue', (files = {}) => withWorker(build(service, files))],
  ['a fixed split', (files = {}) => withWorker(project(files))],
])('on %s, a worker', (_, setUp) => {
  test('starts once on each runner, and each job runs once', async () => {
    const { runner, logged } = setUp();
    await expectCodes([runner('1/2'), runner('2/2')], [0, 0]);
    expect([logged('pass'), logged('call')]).toEqual([NAMES, ['-', '-']]);
  });

  test('can list the jobs itself', async () => {
    const { runner, logged } = setUp();
    const env = { JOBS: '["-x", "./é", "-x"]' };
    await expectCodes([runner('1/1', '', { env, only: null })], [0]);
    expect(logged('pass')).toEqual(['-x', './é']);
  });

  test('fails only the job that it says has failed, with its message', async () => {
    const { runner, logged } = setUp({ 'fail-c': '' });
    const [log] = await expectCodes([runner('1/1', '', { env: { END: '1' } })], [1]);
    expect(log).toMatch(/FAILED: .*: c\n.*c is wrong/);
    expect(log).not.toContain('outside any job');
    expect([logged('start'), logged('call')]).toEqual([NAMES, ['-']]);
  });

  test.each([
    ['exit', '', 'exited with 0'],
    ['kill', '', 'was killed by SIGKILL'],
    ['fork', '', 'was killed by SIGKILL'],
    ['hold', '--timeout 3', 'ran past --timeout'],
  ])('is blamed only for the job on which it meets %s, and starts again', async (fault, flags, cause) => {
    const { runner, logged } = setUp({ [`${fault}-c`]: '' });
    const [log] = await expectCodes([runner('1/1', flags)], [1]);
    expect(log).toMatch(new RegExp(`FAILED: .*: c\\n.*The command ${cause}.* during this job`));
    expect([logged('start'), logged('pass')]).toEqual([NAMES, allBut('c')]);
  });

  test('gets a retry in a new process, with a new {lease}', async () => {
    const { runner, logged } = setUp({ 'flake-c': '' });
    const [log] = await expectCodes([runner('1/1', '--retries 1')], [0]);
    expect(log).toMatch(/FLAKY.*: c\n/);
    expect([logged('pass'), new Set(logged('id')).size]).toEqual([NAMES, 2]);
  });

  test.each([
    ['exits with an error', {}, '', '3', 'exited with 3 after its last job'],
    ['exits with an error after a flaky job', { 'flake-c': '' }, '--retries 1', '1', 'exited with 1'],
    ['never exits', {}, '--start-timeout 5', 'hang', 'did not end'],
  ])('fails its runner if it %s, although every job passed', async (_title, files, flags, END, cause) => {
    const { runner, logged } = setUp(files);
    const [log] = await expectCodes([runner('1/1', flags, { env: { END } })], [1]);
    expect(log).toMatch(new RegExp(`FAILED outside any job.*${cause}`));
    expect(log).not.toMatch(/Passed:|shard passed/);
    expect(logged('pass')).toEqual(NAMES);
  });

  test('runs in --processes copies at once, which share the jobs', async () => {
    const { runner, logged, remove } = setUp(Object.fromEntries(NAMES.map((name) => [`hold-${name}`, ''])));
    const started = runner('1/1', '--processes 3');
    await until(() => logged('start')).toHaveLength(3);
    remove(...NAMES.map((name) => `hold-${name}`));
    await expectCodes([started], [0]);
    expect([logged('pass'), logged('call'), new Set(logged('id')).size]).toEqual([NAMES, ['1', '2', '3'], 3]);
  });

  test('stops at --max-failures', async () => {
    const { runner, logged } = setUp(Object.fromEntries(NAMES.map((name) => [`fail-${name}`, ''])));
    await expectCodes([runner('1/1', '--max-failures 2 --max-jobs 1')], [1]);
    expect(logged('start')).toHaveLength(2);
  });

  test('gives no verdict, and blames no job, if the runner is stopped', async () => {
    const { runner, logged } = setUp({ 'hold-c': '' });
    const started = runner('1/1');
    await until(() => logged('start')).toContain('c');
    const { code, stderr } = await started.kill('SIGTERM');
    expect([code, stderr.includes('FAILED')], stderr).toEqual([2, false]);
  });
});

describe('there is no verdict if a worker', () => {
  test.each([
    ['not JSON', 'ok', 'must be JSON'],
    ['a pass as a string', '{"type":"result","name":"c","passed":"false"}', '"passed" must be true or false'],
    ['no outcome', '{"type":"result","name":"c"}', '"passed" must be true or false'],
    ['the result of another job', '{"type":"result","name":"z","passed":true}', 'was not running'],
    ['ready again', '{"type":"ready"}', '"ready" twice'],
  ])('sends %s', async (_, line, error) => {
    const [log] = await expectCodes(
      [withWorker(project({ 'say-c': line, 'hold-d': '' })).runner('1/1')],
      [2],
    );
    expect(log).toContain(error);
  });

  test('takes a pass back after its last job', async () => {
    const lines = [true, false].map((passed) => JSON.stringify({ type: 'result', name: 'a', passed }));
    const { runner } = withWorker(project({ 'tests.txt': 'a', 'say-a': lines.join('\n') }));
    expect((await expectCodes([runner('1/1')], [2]))[0]).toContain('was not running');
  });

  test.each([
    ['exits without connecting', '', { command: ['true'] }, 'never said "ready"'],
    [
      'hangs without connecting',
      '--start-timeout 0.5',
      { command: ['sleep', '600'] },
      'not ready after 0.5 s',
    ],
    ['lists nothing', '', { only: null, env: { JOBS: '[]' } }, 'listed no jobs'],
    [
      'lists one job under two names',
      '',
      { only: null, env: { JOBS: '["a", "./a"]' } },
      'same job as another',
    ],
    ['has no list', '', { only: null }, 'must list its "jobs"'],
    [
      'is started twice by a wrapper',
      '',
      { command: ['sh', '-c', 'node worker.mjs; node worker.mjs; true'] },
      'connected twice',
    ],
    [
      'lists other jobs in another process',
      '--processes 2',
      { only: null, command: ['sh', '-c', 'JOBS=[\\"$LASTCALL_PROCESS\\"] node worker.mjs'] },
      'must be the same each time',
    ],
  ])('%s', async (_, flags, options, error) => {
    const [log] = await expectCodes([withWorker(project()).runner('1/1', flags, options)], [2]);
    expect(log).toContain(error);
  });
});

test('a backup stops a worker that hangs, and what that worker then says does not count', async () => {
  const { runner, logged, waitUntilBusy } = withWorker(build(service, { 'tests.txt': 'a', 'hold-a': '1' }));
  const flags = '--backups --lease-seconds 4';
  const first = runner('1/2', flags);
  await waitUntilBusy('1');
  await expectCodes([first, runner('2/2', flags)], [0, 0]);
  expect([logged('pass', '1'), logged('pass', '2')]).toEqual([[], ['a']]);
});

test("each process is a machine of the queue, and the suite learns each job's time", async () => {
  const { runner, queue, suite } = withWorker(build(service));
  await expectCodes([runner('1/2', '--processes 2'), runner('2/2', '--processes 2')], [0, 0]);
  expect((await queue()).machines.map(({ name }) => name)).toEqual(['1', '1.2', '2', '2.2']);
  await until(async () => Object.keys(await service.api.read(`/v1/suites/${suite}/timings`)).sort()).toEqual(
    NAMES,
  );
});

test('workers fall back to a fixed split without starting again', async () => {
  const { runner, logged } = withWorker(project());
  const flags = '--url http://127.0.0.1:9 --suite s --build 1 --patience 0 --fallback';
  await expectCodes([runner('1/2', flags), runner('2/2', flags)], [0, 0]);
  expect([logged('pass'), logged('call')]).toEqual([NAMES, ['-', '-']]);
});

test.each([
  ['a queue', () => build(service)],
  ['a fixed split', project],
])('on %s, --processes also shares out the calls of a command with a list', async (_, setUp) => {
  const { runner, logged } = setUp();
  await expectCodes([runner('1/1', '--processes 2')], [0]);
  expect(logged('pass')).toEqual(NAMES);
});

test.each([
  ['-- make test', 'Give --framework'],
  ['--framework mocha -- make', 'must be one of pytest, rspec, vitest, jest'],
  ['--framework pytest --only tests.txt -- make', 'Leave out --only'],
  ['--by test -- npx vitest run', 'With Vitest, --by must be file'],
  ['-- pytest {}', 'Leave out {}'],
  ['--shard 1/100 --processes 3 -- pytest', '--processes must be a whole number from 1 to 2'],
  ['--shard 1/1 --only tests.txt --processes 2 --report r.xml -- true', 'Put {lease} in its path'],
])('run %s is refused', async (args, error) => {
  expect((await expectCodes([project().lastcall(['run', ...args.split(' ')])], [2]))[0]).toContain(error);
});

test.skipIf(lacksTool('python3'))("the manual's example counts the words of every page", async () => {
  const script = codeBlockWith('docs/workers.md', 'count_words.py');
  const { code, stdout } = await project().start(['sh', '-c', `cd "$0" && ${script}`, process.cwd()]).ended;
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^docs\/workers.md \d+$/m)]);
});

test.skipIf(lacksTool('python3'))('the example in Python fails only the job that it cannot do', async () => {
  const example = resolve('examples/worker/count_words.py');
  const { lastcall } = project({ 'files.txt': 'one\nmissing', one: 'three short words' });
  const { code, stdout, stderr } = await lastcall([
    'run',
    '--only',
    'files.txt',
    '--worker',
    '--',
    'python3',
    example,
  ]).ended;
  expect([code, stdout], stderr).toEqual([1, 'one 3\n']);
  expect(stderr).toMatch(/: missing\n.*No such file/);
});
