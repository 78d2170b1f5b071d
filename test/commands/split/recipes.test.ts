// Runs the recipes of docs/splitting.md exactly as they are written, with the real test frameworks.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../support/processes.js';
import { lacks, lacksTool } from '../../support/tools.js';

const hasGnuXargs = spawnSync('xargs', ['-r', '-d', '\\n'], { input: '' }).status === 0;
const lacksShellTools = lacksTool('bash') || lacks('GNU xargs', hasGnuXargs);

/** The command that records the timings, and the script that runs a shard. */
function recipeFor(tool) {
  const section = readFileSync('docs/splitting.md', 'utf8').split(`### ${tool}\n`)[1];
  return { record: /Record with `(.*?)`/.exec(section)[1], script: /```sh\n(.*?)```/s.exec(section)[1] };
}

/**
 * Records the timings of `files`, adds the files of `newer`, which have no timings, and runs both shards in `folder`.
 * Each sample test appends its name to the file $RAN.
 */
function followRecipe(tool, { files, newer, folder = '.' }) {
  const root = temporaryFolder();
  const ran = join(root, 'ran');
  const write = (some) => {
    for (const [path, text] of Object.entries<string>(some)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    }
  };
  const bash = (script, SHARD = '') => {
    const command = `lastcall() { "${process.execPath}" "${resolve('dist/main.js')}" "$@"; }\n${script}`;
    const { status, stdout, stderr } = spawnSync('bash', ['-eo', 'pipefail', '-c', command], {
      cwd: join(root, folder),
      env: { PATH: process.env.PATH, HOME: process.env.HOME, RAN: ran, SPEEDS: '2,1', SHARD },
      encoding: 'utf8',
    });
    expect(status, stdout + stderr).toBe(0);
    return stderr;
  };

  const { record, script } = recipeFor(tool);
  write(files);
  mkdirSync(join(root, 'node_modules/.bin'), { recursive: true });
  symlinkSync(resolve('node_modules/vitest/vitest.mjs'), join(root, 'node_modules/.bin/vitest'));
  bash(record);
  rmSync(ran);
  write(newer);
  const [notes] = ['1', '2'].map((shard) => bash(script, shard));
  return { notes, ran: readFileSync(ran, 'utf8').trim().split('\n').sort() };
}

test.skipIf(lacksShellTools)('Vitest, with named projects', () => {
  const spec = (name) =>
    `import { appendFileSync } from 'node:fs'; test('it', () => appendFileSync(process.env.RAN, '${name}\\n'));`;
  const projects = [
    { name: 'unit', include: ['unit/*.test.mjs'] },
    { name: 'web app', root: 'web' },
    { name: 'again', include: ['unit/till.test.mjs'] },
  ].map((project) => ({ test: { ...project, globals: true } }));
  const { notes, ran } = followRecipe('Vitest', {
    files: {
      'package.json': '{}',
      'vitest.config.mjs': `export default ${JSON.stringify({ test: { projects, maxWorkers: 1 } })};`,
      'unit/till.test.mjs': spec('till'),
      'unit/mail.test.mjs': spec('mail'),
      'web/page.test.mjs': spec('page'),
    },
    newer: { 'unit/newer.test.mjs': spec('newer') },
  });
  expect(notes).toContain('Found a timing for 3 of 4 names');
  expect(ran).toEqual(['mail', 'newer', 'page', 'till', 'till']);
});

const hasPytest8 = /pytest ([89]|\d\d)/.test(
  spawnSync('pytest', ['--version'], { encoding: 'utf8' }).stdout ?? '',
);

const lacksPytest = lacksShellTools || lacks('pytest 8 or later', hasPytest8);

test.skipIf(lacksPytest).each(['.', 'shop'])('pytest, from the folder %s', (folder) => {
  const spec = (name) =>
    `import os, warnings\nwarnings.warn("x.py::y")\nclass TestIt:\n def test_it(self):\n  with open(os.environ["RAN"], "a") as ran: ran.write("${name}\\n")\n`;
  const { notes, ran } = followRecipe('pytest', {
    files: {
      'pytest.ini': '[pytest]\ntestpaths = shop\naddopts = -v\n',
      'shop/test_till.py': spec('till'),
      'shop/v1.2/test_mail.py': spec('mail'),
      'test_outside.py': spec('outside'),
    },
    newer: { 'shop/new one/test_newer.py': spec('newer') },
    folder,
  });
  expect(notes).toContain('Found a timing for 2 of 3 names');
  expect(ran).toEqual(['mail', 'newer', 'till']);
});
