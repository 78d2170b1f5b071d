import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { randomSizes } from '../../support/instances.js';
import { WRITERS } from '../../support/lists.js';
import { run, temporaryFolder } from '../../support/processes.js';
import { useService } from '../../support/service.js';

const { api } = await useService();

/** A folder with these files, and a way to run Node and `lastcall split` in it. */
function workspace(files = {}) {
  const cwd = temporaryFolder();
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  for (const [name, text] of Object.entries(files)) write(name, text);
  const node = (args, { input = '', env = {} } = {}) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd,
      input,
      env: { PATH: process.env.PATH, ...env },
      encoding: 'utf8',
    });
    return { status, stdout, stderr };
  };
  const split = (args, options) => node([resolve('dist/main.js'), 'split', ...args.split(' ')], options);
  return { cwd, write, node, split };
}

const TIMES = '{"lint": 1, "e2e": 8, "unit": 3}';

test('it prints a table, or one shard, and can draw the plan', () => {
  const { split, cwd } = workspace({ times: TIMES });
  expect(split('times --speeds 2,1 --svg plan.svg')).toEqual({
    status: 0,
    stderr: '',
    stdout:
      'machine  speed  jobs  load\n      1      2     1     4\n      2      1     2     4\n\nThe makespan is 4, which is optimal for these timings.\n',
  });
  expect(readFileSync(join(cwd, 'plan.svg'), 'utf8')).toMatch(/<svg.*e2e/s);
  expect(split('- --speeds 2,1 --shard 2', { input: TIMES }).stdout).toBe('unit\nlint\n');
  expect(split('- --speeds 2,1 --shard 2 -0', { input: '{"a": 8, "b\\nc": 1}' }).stdout).toBe('b\nc\0');
  expect(split('- --speeds 9,1 --shard 2/2', { input: 'a,1' })).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('xargs -r'),
  });
});

test('one runner gets every name, and repeats can be averaged', () => {
  const { split } = workspace({ times: TIMES, again: '{"e2e": 2}' });
  expect(split('times --shard 1/1')).toMatchObject({ status: 0, stdout: 'e2e\nunit\nlint\n' });
  expect(split('times again --speeds 2 --repeats mean').stdout).toContain('is 4.5, which is optimal');
});

test('it gives the same plan as POST /v1/plans, from several files and in any locale', async () => {
  const jobs = randomSizes(90, 12n, 'locale').map((size, i) => [
    `${'zäAa_'[i % 5]}::t${i}`,
    Number(size) / 4,
  ]);
  const { body } = await api.post('/v1/plans?speeds=3,2,1&effort=1').send(jobs).expect(200);
  const { split } = workspace({
    a: WRITERS.junit(jobs.slice(40).reverse()),
    b: WRITERS.log(jobs.slice(0, 40)),
  });
  for (const LC_ALL of ['sv_SE.UTF-8', 'de_DE.UTF-8'])
    expect(JSON.parse(split('a b --speeds 3,2,1 --effort 1 --json', { env: { LC_ALL } }).stdout)).toEqual(
      body,
    );
});

test('--only drops old timings, gives new names the mean of the rest, and prints names as it lists them', () => {
  const { split } = workspace({ times: '{"./a": 6, "b": 2, "gone": 100}', empty: '' });
  const jobsOf = (args) => {
    const { stdout, stderr } = split(`${args} --speeds 1,1 --json`.trim(), {
      input: 'a\r\n./b\r\n\r\nnew\r\na\r\n',
    });
    const jobs = JSON.parse(stdout).machines.flatMap((machine) => machine.jobs);
    return {
      stderr,
      count: jobs.length,
      sizes: Object.fromEntries(jobs.map(({ name, size }) => [name, size])),
    };
  };
  expect(jobsOf('times --only -')).toEqual({
    count: 3,
    sizes: { a: 6, './b': 2, new: 4 },
    stderr: expect.stringMatching(/"gone".*"new"/s),
  });
  for (const firstRun of ['--only -', 'empty --only -'])
    expect(jobsOf(firstRun).sizes).toEqual({ a: 1, './b': 1, new: 1 });
});

test.each([
  ['--speeds 2,1', 'Give a file of timings'],
  ['times', 'Name the runners'],
  ['times --shard 0/2', 'counts from 1 to 2'],
  ['times --shard 1/3 --speeds 2,1', '--speeds has 2'],
  ['times --shard 1/2 --by module', '--by must be one of test, class, file'],
  ['times lost --shard 1/2', 'lost: There is no such file. On a first run'],
  ['times --only - --shard 1/2', 'standard input: It has no names'],
  [
    'table --shard 1/2',
    'table: Row 1: there is no column "size" or "duration" among "name", "ms", "kB". Add a header, or name the column of sizes with --column',
  ],
  ['broken --shard 1/2', 'has a line break. Add -0'],
  ['sizes --shard 1/2', 'has no name'],
  ['times --shard 1/2 --svg no/folder.svg', 'ENOENT'],
])('%s fails, and prints no names', (args, cause) => {
  const { split } = workspace({
    times: TIMES,
    table: 'name,ms,kB\na,1,2',
    broken: '{"a\\nb": 1, "c": 1}',
    sizes: '1\n2',
  });
  expect(split(args)).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(cause) });
});

test('a long shard is written to a pipe in full, and the reader may close the pipe early', async () => {
  const names = Array.from({ length: 10_000 }, (_, i) => `${'long/'.repeat(20)}${i}`);
  const { cwd } = workspace({ names: names.join('\n') });
  const args = ['split', '--only', join(cwd, 'names'), '--shard', '1/2'];
  expect((await run({}, args).ended).stdout.match(/\n/g)).toHaveLength(5000);
  const { child, ended } = run({}, args);
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 0, stderr: expect.not.stringContaining('EPIPE') });
});

test("it loads none of the server's libraries", () => {
  const hook = 'export const resolve = (name, ...rest) => (process._rawDebug(name), rest[1](name, rest[0]));';
  const { split } = workspace({
    times: TIMES,
    'hook.mjs': hook,
    'register.mjs': "import { register } from 'node:module'; register('./hook.mjs', import.meta.url);",
  });
  const { stderr } = split('times --shard 1/2', { env: { NODE_OPTIONS: '--import ./register.mjs' } });
  expect(stderr).toContain('plans/plan.js');
  expect(stderr).not.toMatch(/fastify|prisma|typebox|ajv|pino|piscina|^pg$/m);
});
