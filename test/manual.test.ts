// Runs the examples of the README and the manual as they are printed, and checks their links.
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { codeBlockWith } from './support/manual.js';
import { temporaryFolder } from './support/processes.js';
import { useService } from './support/service.js';
import { lacksTool } from './support/tools.js';

const { url } = await useService();

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** An example is a shell block that is directly followed by its output. */
const EXAMPLES = PAGES.flatMap((page) =>
  Array.from(
    readFileSync(page, 'utf8').matchAll(/^```sh\n([^`]*)```\n\n```text\n([^`]*)```/gm),
    ([, script, output]) => ({ page, script, output }),
  ),
);

for (const { page, script, output } of EXAMPLES) {
  const isSkipped = lacksTool('curl') || (script.includes('pytest') && lacksTool('pytest'));
  test.skipIf(isSkipped)(`the example in ${page} prints what the page shows`, async () => {
    const cwd = temporaryFolder();
    if (script.includes('dist/')) symlinkSync(resolve('dist'), join(cwd, 'dist'));
    const local = script.replaceAll('localhost:3000', new URL(url).host);
    const { stdout } = await promisify(execFile)('sh', ['-c', local], {
      cwd,
      env: { PATH: process.env.PATH },
    });
    // The manual adds spaces, and puts … in place of what it leaves out.
    const printed = stdout.replaceAll(/\s/g, '');
    let from = 0;
    for (const piece of output.replaceAll(/\s/g, '').split(/,?…,?}*/)) {
      expect(printed.slice(from)).toContain(piece);
      from = printed.indexOf(piece, from) + piece.length;
    }
  });
}

test("the README's session is among the examples", () => {
  expect(EXAMPLES[0]).toMatchObject({ page: 'README.md', output: expect.stringContaining('"achieved":11') });
});

test.each(PAGES)('every link in %s leads to a file, and to a heading in it', (page) => {
  const anchorsOf = (file) =>
    Array.from(readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm), ([, heading]) =>
      heading
        .toLowerCase()
        .replaceAll(/[^\p{L}\d_ -]/gu, '')
        .replaceAll(' ', '-'),
    );
  for (const [, path, anchor] of readFileSync(page, 'utf8').matchAll(
    /\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g,
  )) {
    const file = path ? join(dirname(page), path) : page;
    expect(existsSync(file), file).toBe(true);
    if (anchor) expect(anchorsOf(file), file).toContain(anchor);
  }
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
