// How the commands start, and what they say on a Node that is too old for them.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';

const node = (...args) => spawnSync(process.execPath, args, { encoding: 'utf8' });

test.each(['dist/lastcall.mjs', 'dist/main.js'])('%s names the version of Node that it needs', (file) => {
  const onNode = (version) =>
    node(
      '--import',
      `data:text/javascript,Object.defineProperty(process.versions, 'node', { value: '${version}' })`,
      file,
      'run',
      '--help',
    );
  for (const version of ['12.22.12', '18.20.8', '20.11.1', '21.6.0'])
    expect(onNode(version)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: `lastcall: This needs Node 20.19+, 22.12+ or 24+, but was started with Node ${version}.\n`,
    });
  for (const version of ['20.12.0', '22.0.0', '100.0.0']) expect(onNode(version).status).toBe(0);
});

test.each([
  ['dist/lastcall.mjs', ['node:module', 'node:vm']],
  ['dist/main.js', ['./commands/node-version.js']],
  ['dist/commands/node-version.js', []],
])('Node 12 can parse and link %s, and so gets as far as that check', (file, imports) => {
  const compiledFor = (target) =>
    transformSync(readFileSync(file, 'utf8'), { target, supported: { 'dynamic-import': true } }).code;
  const code = compiledFor('esnext');
  expect(compiledFor('node12.20') === code, 'it has no syntax that must be rewritten').toBe(true);
  expect(Array.from(code.matchAll(/^import .* from "(.*)";$/gm), ([, name]) => name)).toEqual(imports);
});

test('a command that is left waiting for nothing does not exit with 0', () => {
  const script = `import('./dist/commands/start-command.js').then((m) => m.startCommand(() => new Promise(() => {})))`;
  expect(node('--eval', script)).toMatchObject({ status: 1, stderr: '' });
});
