// Runs the examples of the README and the manual as they are printed.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { codeBlockWith } from './support/manual.js';
import { useService } from './support/service.js';
import { lacksTool } from './support/tools.js';

const { url } = await useService();

test.skipIf(lacksTool('curl'))("the README's session prints what the README shows", async () => {
  const script = codeBlockWith('README.md', 'post()').replaceAll('localhost:3000', url);
  const { stdout } = await promisify(execFile)('sh', ['-c', script]);
  // The README adds spaces, and puts … in place of what it leaves out.
  const pieces = codeBlockWith('README.md', '"seq":1')
    .replaceAll(/\s/g, '')
    .split(/,?…,?}*/);
  const printed = stdout.replaceAll(/\s/g, '');
  let from = 0;
  for (const piece of pieces) {
    from = printed.indexOf(piece, from);
    expect(from, piece).toBeGreaterThanOrEqual(0);
  }
  expect(pieces.length).toBeGreaterThan(4);
});

test.skipIf(lacksTool('curl'))("the dispatcher's example has the loads that its table shows", async () => {
  const [helper, create, ...steps] = codeBlockWith('docs/sessions.md', 'send()')
    .replaceAll('localhost:3000', url)
    .trim()
    .split('\n');
  const script = [
    helper,
    create,
    ...steps.map((step) => `${step} >/dev/null; send GET sessions/$ID ''`),
  ].join('\n');
  const { stdout } = await promisify(execFile)('sh', ['-c', script]);
  const sessions = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const table = readFileSync('docs/sessions.md', 'utf8').matchAll(/\| ([\d.]+) +\| ([\d.]+) +\|/g);
  expect(sessions.map(({ machines }) => machines.map(({ load }) => String(load)))).toEqual(
    [...table].map((row) => row.slice(1)),
  );
  expect(sessions.at(-1).result).toMatchObject({ achieved: 6, optimum: { value: 5 } });
});

test.each([
  [
    ['9', '100', '20'],
    ['9', '20', '100'],
  ],
  [
    [5, '1e1', 7.5],
    [5, 7.5, '1e1'],
  ],
])('holding back a job turns the sizes %j into %j', async (sizes, expected) => {
  const posted = [];
  const context = { stream: sizes.map((size) => ({ size })), post: (job) => posted.push(job) };
  await runInNewContext(`(async () => { ${codeBlockWith('docs/policies.md', 'let held')} })()`, context);
  expect(posted.map(({ size }) => size)).toEqual(expected);
  expect(posted.map(({ last }) => last)).toEqual([undefined, undefined, true]);
});
