import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ciShard, ciValue } from '../../../src/commands/ci-systems.js';
import { checkoutId } from '../../../src/commands/run/checkout.js';
import { lacksTool } from '../../support/tools.js';
import { project } from './project.js';

const envOf = (text) => Object.fromEntries(text.split(';').map((pair) => pair.split('=')));

test.each([
  ['GITLAB_CI=true;CI_PIPELINE_ID=b;CI_NODE_INDEX=2;CI_NODE_TOTAL=3;CI_JOB_NAME=test 2/3', '2/3'],
  ['GITLAB_CI=true;CI_PIPELINE_ID=b;CI_NODE_TOTAL=1', '1/1'],
  ['CI_PIPELINE_ID=b;CI_NODE_INDEX=3;CI_NODE_TOTAL=3', '3/3'],
  ['CIRCLECI=true;CIRCLE_WORKFLOW_ID=b;CIRCLE_NODE_INDEX=0;CIRCLE_NODE_TOTAL=3', '1/3'],
  [
    'CIRCLECI=true;CIRCLE_WORKFLOW_ID=new;CIRCLE_WORKFLOW_WORKSPACE_ID=b;CIRCLE_NODE_INDEX=1;CIRCLE_NODE_TOTAL=3',
    '2/3',
  ],
  ['SEMAPHORE_WORKFLOW_ID=b;SEMAPHORE_JOB_INDEX=1;SEMAPHORE_JOB_COUNT=3', '1/3'],
  ['BITBUCKET_BUILD_NUMBER=b;BITBUCKET_PARALLEL_STEP=1;BITBUCKET_PARALLEL_STEP_COUNT=3', '2/3'],
  ['BUILDKITE=true;BUILDKITE_BUILD_ID=b;BUILDKITE_PARALLEL_JOB=2;BUILDKITE_PARALLEL_JOB_COUNT=3', '3/3'],
  ['TF_BUILD=True;BUILD_BUILDID=b;SYSTEM_JOBPOSITIONINPHASE=1;SYSTEM_TOTALJOBSINPHASE=3', '1/3'],
])('%s is shard %s', (env, shard) => {
  expect([ciShard(envOf(env)), ciValue(envOf(env), 'build')]).toEqual([shard, 'b']);
});

test.each([
  ['GITHUB_ACTIONS=true;GITHUB_RUN_ID=b;CI_NODE_INDEX=1;CI_NODE_TOTAL=2', '--shard ${{ matrix.shard }}/4'],
  ['SEMAPHORE_WORKFLOW_ID=b', 'Semaphore does not say'],
  ['BITBUCKET_BUILD_NUMBER=b', 'Bitbucket Pipelines does not say'],
  ['JENKINS_URL=x;BUILD_TAG=b', 'Jenkins does not say'],
  ['BUILDKITE=true;BUILDKITE_BUILD_ID=b', 'parallelism: 4'],
  ['GITLAB_CI=true;CI_PIPELINE_ID=b;CI_NODE_INDEX=0;CI_NODE_TOTAL=2', 'CI_NODE_INDEX is "0"'],
  ['GITLAB_CI=true;CI_PIPELINE_ID=b;CI_NODE_INDEX=1;CI_NODE_TOTAL=2;CI_JOB_NAME=test: [3.12]', 'matrix'],
  [
    'TF_BUILD=True;BUILD_BUILDID=b;SYSTEM_JOBPOSITIONINPHASE=1;SYSTEM_TOTALJOBSINPHASE=3;SYSTEM_PARALLELEXECUTIONTYPE=MultiConfiguration',
    'matrix',
  ],
])('%s gives a build id, and an error in place of a shard', (env, remedy) => {
  expect(ciValue(envOf(env), 'build')).toBe('b');
  expect(() => ciShard(envOf(env))).toThrow(remedy);
});

test('run takes the shard from the CI system, and split does so only with --shard auto', async () => {
  const { lastcall } = project({ times: '{"a": 9, "b": 1}', 'tests.txt': 'a\nb' });
  const env = envOf('CIRCLECI=true;CIRCLE_NODE_INDEX=1;CIRCLE_NODE_TOTAL=2');
  const outputOf = async (args) => (await lastcall(args.split(' '), env).ended).stdout;
  expect(await outputOf('run times --only tests.txt --speeds 2,1 -- echo')).toBe('b\n');
  expect(await outputOf('split times --speeds 2,1 --shard auto')).toBe('b\n');
  expect(await outputOf('split times --speeds 2,1')).toContain('makespan');
});

test("run takes Bitbucket's index only with --shard auto, since it also counts steps that run no tests", async () => {
  const { lastcall } = project({ 'tests.txt': 'a\nb' });
  const env = envOf('BITBUCKET_BUILD_NUMBER=7;BITBUCKET_PARALLEL_STEP=1;BITBUCKET_PARALLEL_STEP_COUNT=2');
  const run = (...flags) => lastcall(['run', '--only', 'tests.txt', ...flags, '--', 'echo'], env).ended;
  expect(await run()).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('--shard auto') });
  expect(await run('--shard', 'auto')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('Shard 2/2'),
  });
});

describe('the commit', () => {
  const { PATH } = process.env;
  const CI = { GITHUB_ACTIONS: 'true', GITHUB_SHA: 'from-the-ci' };

  function repository() {
    const { cwd, write } = project({ 'deep/file': '' });
    const git = (args) =>
      execFileSync('git', `-c user.name=t -c user.email=t@example.com ${args}`.split(' '), {
        cwd,
        env: { PATH },
        stdio: 'pipe',
      })
        .toString()
        .trim();
    git('init');
    return { cwd, git, write };
  }

  const TOOLS = [
    ['git', { PATH }],
    ['no git', { PATH: '/nowhere' }],
    ['a git that distrusts the owner of the checkout', { PATH, GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' }],
  ];

  test.skipIf(lacksTool('git')).each(TOOLS)(
    'gives way to its tree if it was merged here, with %s',
    (_, tools) => {
      const { cwd, git, write } = repository();
      const commit = (file) => [write(file, file), git(`add ${file}`), git(`commit -m ${file}`)];
      commit('first');
      git('branch change');
      git('checkout -b base');
      commit('in-base');
      git('checkout change');
      commit('in-change');
      const steps = [
        'merge base',
        'merge --no-ff base',
        'pull --no-rebase . base',
        'rebase base',
        'cherry-pick base',
      ];
      const commits = steps.map((step, agent) => {
        git('checkout --detach change');
        git(`-c user.name=agent${agent} ${step}`);
        git(`checkout -f ${git('rev-parse HEAD')}`);
        expect(checkoutId(cwd, tools), step).toBe(git('rev-parse HEAD^{tree}'));
        return git('rev-parse HEAD');
      });
      expect(new Set(commits).size).toBe(steps.length);

      // A merge that was fetched, as on GitHub, is the same commit on every runner.
      git(`branch merged ${commits[0]}`);
      git('clone --no-local --branch base . clone');
      git('-C clone merge origin/merged');
      expect(checkoutId(join(cwd, 'clone'), tools)).toBe(commits[0]);
    },
  );

  test.skipIf(lacksTool('git')).each(TOOLS)('is the one that is checked out, with %s', (_, tools) => {
    const { cwd, git } = repository();
    const found = (folder = 'deep') => checkoutId(join(cwd, folder), { ...tools, ...CI });
    expect(checkoutId(cwd, tools)).toBeUndefined();
    for (const step of [
      'commit --allow-empty -m 1',
      'pack-refs --all',
      'commit --allow-empty -m 2',
      'checkout --detach HEAD~',
    ]) {
      git(step);
      expect(found()).toBe(git('rev-parse HEAD'));
    }
    git('worktree add -b other tree');
    git('-C tree commit --allow-empty -m 3');
    expect(found('tree')).toBe(git('rev-parse other'));
  });

  test('comes from the CI system if there is no checkout', () => {
    expect(checkoutId(project().cwd, { PATH, ...CI })).toBe('from-the-ci');
    expect(checkoutId(project().cwd, { PATH })).toBeUndefined();
  });

  test('is an error if the checkout cannot be read', () => {
    const { cwd } = project({ '.git': 'gitdir: not-mounted' });
    expect(() => checkoutId(cwd, { PATH, ...CI })).toThrow('Cannot tell which commit');
  });
});
