// Runs the recipes of the manual and the job files in examples/ci exactly as they are written, each on two runners with
// the real test framework.
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { useService } from '../../support/service.js';
import { lacks, lacksTool } from '../../support/tools.js';
import { LIST_RECIPES } from './list-recipes.js';
import { expectCodes, ONE_FILE, project } from './project.js';
import { SAMPLES } from './samples.js';

const { url, api } = await useService();

const lacksBash = lacksTool('bash');

/**
 * A PATH on which the shell command `probe` succeeds, or undefined. /usr/bin is also tried first, because a version
 * manager's Python may hide the system's and lack its plug-ins.
 */
function pathWith(probe) {
  const paths = [process.env.PATH, `/usr/bin${delimiter}${process.env.PATH}`];
  const { JEST_NODE_MODULES } = process.env;
  return paths.find(
    (PATH) => spawnSync('sh', ['-c', probe], { env: { PATH, JEST_NODE_MODULES } }).status === 0,
  );
}

/** The shell blocks from the tool's heading onwards. The first runs the tests, and the second merges the reports. */
function recipeFor(tool) {
  const manual = ['ci', 'other-commands'].map((page) => readFileSync(`docs/${page}.md`, 'utf8')).join('');
  const section = manual.split(`## ${tool}\n`)[1];
  return Array.from(section.matchAll(/```sh\n(.*?)```/gs), ([, script]) => script);
}

/** A copy of a sample project. Both runners work in this one folder, so their reports need no gathering. */
function checkout({ files, folder = '.', modules = 'node_modules' }, PATH) {
  const fixture = project(files);
  symlinkSync(resolve(modules), join(fixture.cwd, 'node_modules'));
  const shell = (script, env = {}) =>
    fixture.start(['bash', '-eo', 'pipefail', '-c', `cd ${folder}\n${script}`], {
      PATH,
      HOME: fixture.cwd,
      GOCACHE: join(fixture.cwd, '.cache'),
      NO_COLOR: '1',
      npm_config_offline: 'true',
      LOG: join(fixture.cwd, 'log'),
      LASTCALL_URL: url,
      ...env,
    });
  /**
   * Starts two runners. The second waits until the first has joined the queue, because they would otherwise write
   * tests.txt or lastcall.mjs at the same time.
   */
  async function both(script, envOf) {
    const first = shell(script, envOf(1));
    await Promise.race([first.waitForMessage('joined the queue'), first.ended]);
    return [first, shell(script, envOf(2))];
  }
  const ran = () => fixture.read('log').split('\n').filter(Boolean).sort();
  return {
    ...fixture,
    shell,
    both,
    ran,
    addOneFile: () => fixture.write(join(folder, 'lastcall.mjs'), readFileSync(ONE_FILE)),
  };
}

const countOf = (name, names) => names.filter((each) => each === name).length;

describe.each(Object.entries(SAMPLES))('%s', (tool, sample) => {
  const PATH = pathWith(sample.probe);

  test.skipIf(lacksBash || lacks(tool, PATH))(
    'fails, passes in a rerun, stores its timings and merges its reports',
    { timeout: 300_000 },
    async () => {
      const [recipe, merge] = recipeFor(tool);
      const { both, shell, ran, addOneFile, cwd } = checkout(sample, PATH);
      addOneFile();
      const envOf = (shard) => ({ SHARD: `${shard}/2`, GITHUB_RUN_ID: tool });
      const logs = await expectCodes(
        await both(recipe, (shard) => ({ ...envOf(shard), BROKEN: 'yes' })),
        [1, 1],
      );
      const firstRuns = ran();
      expect(new Set(firstRuns)).toEqual(new Set(['one', 'three', 'two']));
      for (const log of logs) expect(log).toMatch(sample.failure);
      rmSync(join(cwd, sample.folder ?? '', 'reports'), { recursive: true });
      logs.push(...(await expectCodes([shell(recipe, envOf(1))], [0])));
      // The recipes ask for whole reruns, so that the latest attempt's reports are enough.
      for (const name of firstRuns) expect(countOf(name, ran())).toBeGreaterThan(countOf(name, firstRuns));
      expect(logs.join()).not.toContain('gave no times');
      expect(Object.keys(await api.read(`/v1/suites/${tool.toLowerCase()}/timings`)).sort()).toEqual(
        sample.names,
      );

      const { stdout, stderr } = await shell(merge).ended;
      expect(stdout, stderr).toMatch(sample.merged);
    },
  );
});

test.skipIf(lacksBash || lacks('Jest', pathWith(SAMPLES.Jest.probe)))(
  'the Jest recipe fails on too little coverage, but only after merging',
  async () => {
    const [recipe, merge] = recipeFor('Jest');
    const { shell, addOneFile, remove } = checkout(SAMPLES.Jest, process.env.PATH);
    const runTests = () => expectCodes([shell(recipe, { SHARD: '1/1', LASTCALL_URL: '' })], [0]);
    addOneFile();
    expect((await shell(merge).ended).code, 'with no reports').not.toBe(0);
    await runTests();
    await expectCodes([shell(`${merge}rm -r reports`)], [0]);

    remove('test/two.test.js');
    await runTests();
    const elsewhere = 'mkdir other; cd other; ln -s ../node_modules ../reports .; echo {} > package.json';
    expect((await expectCodes([shell(`${elsewhere}\n${merge}`)], [1]))[0]).toContain(
      'does not meet global threshold',
    );
  },
);

test.skipIf(lacksBash || lacksTool('go'))(
  'the Go recipe takes no result from the cache',
  { timeout: 300_000 },
  async () => {
    // Not every version of Go caches a run with a coverage profile.
    const recipe = recipeFor('Go')[0].replace(/ -coverprofile=\S+/, '');
    const files = {
      'go.mod': 'module m\ngo 1.19',
      'a_test.go': 'package m\nimport "testing"\nfunc TestA(t *testing.T) {}',
    };
    const { shell, addOneFile } = checkout({ files }, process.env.PATH);
    addOneFile();
    const run = (script) => shell(script, { SHARD: '1/1', LASTCALL_URL: '' }).ended;
    const withCache = recipe.replace(' -count=1', '');
    await run(withCache);
    expect(await run(withCache)).toMatchObject({ code: 0, stdout: expect.stringContaining('(cached)') });
    expect(await run(recipe)).toMatchObject({ code: 0, stdout: expect.not.stringContaining('(cached)') });
  },
);

const PASSES = 'def test_passes(): pass';
const FAILS = 'def test_fails(): assert 1 == 2';
const SKIPS_ITSELF = 'import pytest\npytest.importorskip("no_such_module")\ndef test_never(): assert 0';
const spec = (body) => `RSpec.describe("it") { it("works") { ${body} } }`;
const EIGHT_SPECS = Object.fromEntries(
  [2, 3, 4, 5, 6, 7, 8].map((n) => [
    `spec/${n}_spec.rb`,
    spec(`File.write(ENV["LOG"], "${n}\\n", mode: "a")`),
  ]),
);

/** Runs a tool's recipe for --only on one runner, with these files in place of the sample's. */
async function runRecipe(tool, files, env = {}) {
  const fixture = checkout({ files }, pathWith(SAMPLES[tool].probe));
  fixture.addOneFile();
  const { ended } = fixture.shell(LIST_RECIPES[tool], { SHARD: '1/1', GITHUB_RUN_ID: randomUUID(), ...env });
  return { ...(await ended), ran: [...new Set(fixture.ran())] };
}

describe.each([
  ['a queue', {}],
  ['a fixed split', { LASTCALL_URL: '' }],
])('with %s, the list recipe for', (_, env) => {
  const cases = [
    [
      'pytest',
      'a package with a configuration of its own',
      {
        'pytest.ini': '[pytest]\nfilterwarnings = error',
        'pkg/pyproject.toml': '[tool.pytest.ini_options]\naddopts = "-ra"',
        'pkg/test_a.py': 'import warnings\ndef test_a(): warnings.warn("old")',
      },
      1,
      /test_a: UserWarning: old/,
    ],
    [
      'pytest',
      'a folder with brackets',
      { 'tests/api/test_a.py': PASSES, 'tests/api[v2]/test_b.py': FAILS },
      1,
      /FAILED: .*test_b.py/,
    ],
    [
      'pytest',
      'an id with a blank line',
      {
        'pytest.ini': '[pytest]\ndisable_test_id_escaping_and_forfeit_all_rights_to_community_support = True',
        'test_a.py': 'import pytest\n@pytest.mark.parametrize("x", ["a\\n\\nb"])\ndef test_a(x): pass',
        'test_b.py': FAILS,
      },
      1,
      /test_b::test_fails: assert 1 == 2/,
    ],
    [
      'pytest',
      'a test that ends the run with 0',
      { 'test_a.py': `import pytest\ndef test_a(): pytest.exit("done", 0)\n${FAILS}`, 'test_b.py': PASSES },
      1,
      /: test_a.py\n.*ended the process/,
    ],
    [
      'pytest',
      'a file that exits as it loads, beside one that skips itself',
      {
        'test_a.py': `import os, sys\nif "--collect-only" not in sys.argv: os._exit(0)\n${FAILS}`,
        'test_b.py':
          'import pytest, sys\nif "--collect-only" not in sys.argv: pytest.importorskip("no_such_module")\ndef test_b(): pass',
      },
      1,
      /: test_a.py\n.*no whole report/,
    ],
    [
      'pytest',
      'a SIGINT that reaches only pytest',
      {
        'test_a.py':
          'import os, signal, time\ndef test_a():\n  if not os.path.exists("sent"):\n    open("sent", "w"); os.kill(os.getpid(), signal.SIGINT); time.sleep(60)',
        'test_b.py': PASSES,
      },
      0,
      /was lost[^]*[pP]assed: 2 jobs/,
    ],
    [
      'RSpec',
      'a file that exits as it loads',
      { ...EIGHT_SPECS, 'spec/1_spec.rb': 'exit 0' },
      1,
      /: spec\/1_spec.rb\n.*no whole report/,
    ],
    [
      'RSpec',
      'an example that exits',
      { ...EIGHT_SPECS, 'spec/1_spec.rb': spec('exit 0') },
      1,
      /: spec\/1_spec.rb\n.*ended the process/,
    ],
    [
      'RSpec',
      'a pattern of its own',
      {
        '.rspec': '--require helper',
        'spec/helper.rb': 'RSpec.configure { |c| c.pattern = "**/*_{spec,check}.rb" }',
        'spec/a_spec.rb': spec(''),
        'spec/b_check.rb': spec('raise "boom"'),
      },
      1,
      /b_check.rb\[1:1\]: boom/,
    ],
    [
      'Vitest',
      'an empty file that is allowed',
      {
        'vitest.config.mjs': `export default { cacheDir: '.cache', test: { globals: true, passWithNoTests: true } };`,
        'a.test.mjs': '',
        'data.test.mjs': `test('works', () => {});`,
      },
      0,
      /[pP]assed: 2 jobs/,
    ],
  ];
  test.for(cases)('%s, given %s', async ([tool, _title, files, code, lastLines], { skip }) => {
    skip(lacksBash || lacks(tool, pathWith(SAMPLES[tool].probe)));
    const { code: actual, stderr, ran } = await runRecipe(tool, files, env);
    expect(actual, stderr).toBe(code);
    expect(stderr).toMatch(lastLines);
    expect(ran).toHaveLength('spec/2_spec.rb' in files ? 7 : 0);
  });
});

describe.skipIf(lacksTool('pytest'))('a pytest file that skips itself', () => {
  const files = { 'tests.txt': 'test_a.py\ntest_b.py', 'test_a.py': SKIPS_ITSELF };

  describe.each([
    { flags: '--report reports/{lease}.xml', command: ['pytest', '--junitxml=reports/{lease}.xml'] },
    { flags: '', command: ['pytest'] },
  ])('with the flags $flags', ({ flags, command }) => {
    test.each([
      ['is green beside a file with a test', PASSES, 0],
      ['is red if no test runs at all', SKIPS_ITSELF, 1],
    ])('%s, in a queue and on every shard of a fixed split', async (_, other, code) => {
      const { runner } = project({ ...files, 'test_b.py': other });
      const queue = `--url ${url} --suite skips --build ${randomUUID()} --max-jobs 1`;
      const runners = [
        ['1/1', queue],
        ['1/2', ''],
        ['2/2', ''],
      ].map(([shard, more]) => runner(shard, `${flags} ${more}`, { command }));
      await expectCodes(runners, [code, code, code]);
    });
  });
});

describe('the shell steps of the job file for', () => {
  const jobFile = (name) => parse(readFileSync(`examples/ci/${name}.yml`, 'utf8'));
  const withPytest = pathWith(SAMPLES.pytest.probe);
  const lacksShellTools = lacksBash || lacksTool('curl');

  const { jobs } = jobFile('github');
  const github = {
    script: jobs.test.steps.find(({ name }) => name === 'Test').run,
    envOf: (shard) => ({
      GITHUB_ACTIONS: 'true',
      GITHUB_RUN_ID: 'job-file',
      LASTCALL_API_KEY: 'any-key',
      SUITE: jobs.test.env.SUITE.replace('${{ matrix.python }}', '3.12'),
      SHARD: jobs.test.env.SHARD.replace('${{ matrix.shard }}', shard),
    }),
  };
  const gitlab = {
    script: jobFile('gitlab').test.script.join('\n'),
    envOf: (shard) => ({
      GITLAB_CI: 'true',
      CI_PIPELINE_ID: 'job-file',
      CI_NODE_INDEX: shard,
      CI_NODE_TOTAL: 2,
    }),
  };

  describe.skipIf(lacksShellTools || lacks('pytest', withPytest))('GitHub Actions', () => {
    test('share a queue', async () => {
      const { both, shell, ran } = checkout(SAMPLES.pytest, withPytest);
      for (const log of await expectCodes(await both(github.script, github.envOf), [0, 0]))
        expect(log).toContain('joined the queue');
      expect(ran()).toEqual(['one', 'three', 'two']);
      expect((await shell(jobs.coverage.steps.at(-1).run).ended).stdout).toMatch(SAMPLES.pytest.merged);
    });

    test.each([
      ['no URL', ''],
      ['a URL but no key', url],
    ])('run a fixed split on a fork with %s', async (_, LASTCALL_URL) => {
      const { shell, ran, addOneFile } = checkout(SAMPLES.pytest, withPytest);
      const start = (shard) =>
        shell(github.script, { ...github.envOf(shard), LASTCALL_URL, LASTCALL_API_KEY: '' });
      expect((await expectCodes([start(1)], [2]))[0]).toContain('Commit it');
      addOneFile();
      for (const log of await expectCodes([1, 2, 3, 4].map(start), [0, 0, 0, 0]))
        expect(log).toContain('of plan');
      expect(ran()).toEqual(['one', 'three', 'two']);
    });
  });

  test.skipIf(lacksShellTools)('GitLab share a queue', async () => {
    const { both, ran } = checkout(SAMPLES.Vitest, process.env.PATH);
    await expectCodes(await both(gitlab.script, gitlab.envOf), [0, 0]);
    expect(ran()).toEqual(['one', 'three', 'two']);
  });

  test.skipIf(lacksShellTools || lacks('pytest', withPytest)).each([
    ['GitHub Actions', github, SAMPLES.pytest],
    ['GitLab', gitlab, SAMPLES.Vitest],
  ])('%s let a cancel reach run', async (_, { script, envOf }, sample) => {
    // Bash would exec the last command of -c by itself, which it does not do in a CI system's script file.
    const running = checkout(sample, withPytest).shell(`${script}\nexit`, {
      ...envOf(1),
      GITHUB_RUN_ID: 'cancelled',
      CI_PIPELINE_ID: 'cancelled',
    });
    await running.waitForMessage('joined the queue');
    expect(await running.kill('SIGTERM')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Stopped by SIGTERM'),
    });
  });
});
