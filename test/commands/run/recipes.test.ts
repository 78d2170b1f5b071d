// Runs the recipes of docs/ci.md and the job files in examples/ci exactly as they are written, each on two runners with
// the real test framework.
import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { useService } from '../../support/service.js';
import { lacks, lacksTool } from '../../support/tools.js';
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
  const section = readFileSync('docs/ci.md', 'utf8').split(`### ${tool}\n`)[1];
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
   * tests.txt and lastcall.mjs at the same time.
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

describe.each(Object.entries(SAMPLES))('%s', (tool, sample) => {
  const PATH = pathWith(sample.probe);

  test.skipIf(lacksBash || lacks(tool, PATH))(
    'fails, passes in a rerun, stores its timings and merges its reports',
    { timeout: 300_000 },
    async () => {
      const [recipe, merge] = recipeFor(tool);
      const { both, shell, ran, addOneFile } = checkout(sample, PATH);
      addOneFile();
      const envOf = (shard) => ({ SHARD: `${shard}/2`, GITHUB_RUN_ID: tool });
      const logs = await expectCodes(
        await both(recipe, (shard) => ({ ...envOf(shard), BROKEN: 'yes' })),
        [1, 1],
      );
      expect(ran()).toEqual(['one', 'three', 'two']);
      logs.push(...(await expectCodes([shell(recipe, envOf(1))], [0])));
      expect(ran().filter((name) => name === 'two')).toHaveLength(2);
      expect(logs.join()).not.toContain('gave no times');
      expect(Object.keys(await api.read(`/v1/suites/${tool.toLowerCase()}/timings`)).sort()).toEqual(
        sample.names,
      );

      const { stdout, stderr } = await shell(`${merge}${sample.afterMerge ?? ''}`).ended;
      expect(stdout, stderr).toMatch(sample.merged);
    },
  );
});

describe('the shell steps of the job file for', () => {
  const jobFile = (name) => parse(readFileSync(`examples/ci/${name}.yml`, 'utf8'));
  const withPytest = pathWith(SAMPLES.pytest.probe);
  const lacksShellTools = lacksBash || lacksTool('curl');

  test.skipIf(lacksShellTools || lacks('pytest', withPytest))('GitHub Actions', async () => {
    const { jobs } = jobFile('github');
    const { both, shell, ran } = checkout(SAMPLES.pytest, withPytest);
    const script = jobs.test.steps.find(({ name }) => name === 'Test').run;
    const envOf = (shard) => ({
      GITHUB_ACTIONS: 'true',
      GITHUB_RUN_ID: 'job-file',
      SUITE: jobs.test.env.SUITE.replace('${{ matrix.python }}', '3.12'),
      SHARD: jobs.test.env.SHARD.replace('${{ matrix.shard }}', shard),
    });
    await expectCodes(await both(script, envOf), [0, 0]);
    expect(ran()).toEqual(['one', 'three', 'two']);
    expect((await shell(jobs.coverage.steps.at(-1).run).ended).stdout).toMatch(SAMPLES.pytest.merged);
  });

  test.skipIf(lacksShellTools)('GitLab', async () => {
    const { both, ran } = checkout(SAMPLES.Vitest, process.env.PATH);
    const envOf = (shard) => ({
      GITLAB_CI: 'true',
      CI_PIPELINE_ID: 'job-file',
      CI_NODE_INDEX: shard,
      CI_NODE_TOTAL: 2,
    });
    await expectCodes(await both(jobFile('gitlab').test.script.join('\n'), envOf), [0, 0]);
    expect(ran()).toEqual(['one', 'three', 'two']);
  });
});
