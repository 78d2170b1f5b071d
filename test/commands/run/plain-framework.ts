// Runs a project with a real test framework, both plainly and under `lastcall run`, so that tests can compare the two.
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { lacks } from '../../support/tools.js';
import { ONE_FILE, project, waitForExits } from './project.js';

const succeeds = ([program, ...args]) => spawnSync(program, args).status === 0;
const pytestFrom = (major) => `import pytest, sys; sys.exit(pytest.version_tuple[0] < ${major})`;
const { JEST_NODE_MODULES = '' } = process.env;

/** `command` starts the framework, and `report` are the arguments that make it write JUnit XML to a path. */
export const TOOLS = {
  // Debian 12 has pytest 7, and .ci/run puts a later one on the PATH.
  'old pytest': {
    command: ['/usr/bin/python3', '-m', 'pytest', '-q'],
    report: (path) => [`--junitxml=${path}`],
    isPresent: () => succeeds(['/usr/bin/python3', '-c', pytestFrom(7)]),
  },
  'new pytest': {
    command: ['pytest', '-q'],
    report: (path) => [`--junitxml=${path}`],
    isPresent: () => /pytest ([89]|\d\d)/.test(String(spawnSync('pytest', ['--version']).stdout)),
  },
  RSpec: {
    command: ['rspec'],
    report: (path) => ['--format', 'progress', '--format', 'RspecJunitFormatter', '--out', path],
    isPresent: () => succeeds(['ruby', '-r', 'rspec/core', '-r', 'rspec_junit_formatter', '-e', '0']),
  },
  Vitest: { command: ['node_modules/.bin/vitest', 'run'], modules: 'node_modules', isPresent: () => true },
  Jest: {
    command: ['node_modules/.bin/jest'],
    modules: JEST_NODE_MODULES,
    isPresent: () => existsSync(join(JEST_NODE_MODULES, '.bin/jest')),
  },
};

export const lacksFramework = (name) => lacks(name, TOOLS[name].isPresent());

/** A checkout of `files`. With a `url`, its runners share a queue. */
export function frameworkProject(toolName, files, url = '') {
  const { command, modules, report } = TOOLS[toolName];
  const fixture = project(files);
  if (modules) symlinkSync(resolve(modules), join(fixture.cwd, 'node_modules'));
  const env = { HOME: fixture.cwd, NO_COLOR: '1', PYTHONDONTWRITEBYTECODE: '1', LASTCALL_URL: url };

  /** Runs a build. `log` is the output of all its runners. */
  async function lastcall({ runners = 1, flags = [], args = [], line = [...command, ...args] } = {}) {
    const queue = ['--suite', randomUUID(), '--build', '1'];
    const started = Array.from({ length: runners }, (_, i) =>
      fixture.start(
        [
          process.execPath,
          ONE_FILE,
          'run',
          '--shard',
          `${i + 1}/${runners}`,
          ...queue,
          ...flags,
          '--',
          ...line,
        ],
        env,
      ),
    );
    const ends = await waitForExits(started);
    const log = ends.map(({ stdout, stderr }) => stdout + stderr).join('\n');
    return { codes: ends.map(({ code }) => code), log };
  }

  /** A line for each test in the JUnit files of a folder: its name, and how it ended. */
  function outcomesIn(folder) {
    const text = readdirSync(join(fixture.cwd, folder))
      .map((file) => fixture.read(join(folder, file)))
      .join('');
    return Array.from(
      text.matchAll(/<testcase classname="([^"]*)" name="([^"]*)"[^>]*?(?:\/>|>(.*?)<\/testcase>)/gs),
      ([, group, name, body = '']) =>
        [group, name, /<(failure|error|skipped)/.exec(body)?.[1] ?? 'passed'].join(' '),
    ).sort();
  }

  const plain = (args = []) => fixture.start([...command, ...args], env).ended;
  const lines = (file) => fixture.read(file).split('\n').filter(Boolean).sort();
  return { ...fixture, command, report, plain, lastcall, outcomesIn, lines };
}
