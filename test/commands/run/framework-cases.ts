// Small projects that go wrong in each way that a test framework can, for frameworks.test.ts.
//
// `plain` is the exit code of the framework by itself, or null if it would hang. `code` is that of `lastcall run`, and
// `says` matches its output. `ran` are the words that tests have added to the file `log`.
const pyLog = (word) => `open("log", "a").write("${word}\\n")`;
const PASSES_PY = `def test_ok(): ${pyLog('ok')}`;
const withOthersPy = (text, more = {}) => ({
  'test_a.py': PASSES_PY,
  'test_b.py': text,
  'test_c.py': PASSES_PY,
  ...more,
});
const fixturePy = (scope, teardown) =>
  `import pytest, warnings\n@pytest.fixture(scope="${scope}", autouse=True)\ndef shared():\n  yield\n  ${teardown}\n`;
const FLAKY_PY = `import os\nseen = []\ndef test_b():\n  seen.append(1)\n  first = not os.path.exists("once"); open("once", "w").close()\n  assert not first and len(seen) == 1`;
const ONLY_B = /FAILED: .*: \S*b(_spec|\.test)?\.\w+\n/;
const BOTH = ['ok', 'ok'];

export const PYTEST_CASES = {
  'a failure': {
    files: withOthersPy('def test_b(): assert 1 == 2'),
    plain: 1,
    code: 1,
    says: /test_b.py::test_b: assert 1 == 2/,
    ran: BOTH,
  },
  'a file that cannot be collected': {
    files: withOthersPy('import no_such_module'),
    plain: 2,
    code: 1,
    says: /: test_b.py\n.*No module named/,
    ran: BOTH,
  },
  'the same, by test and with retries': {
    files: withOthersPy('def ('),
    flags: ['--by', 'test', '--retries', '1'],
    plain: 2,
    code: 1,
    says: ONLY_B,
  },
  'a broken conftest.py': {
    files: withOthersPy(PASSES_PY, { 'conftest.py': 'import nothing' }),
    plain: 4,
    code: 2,
    says: /before pytest was ready/,
  },
  'a file that skips itself': {
    files: withOthersPy('import pytest\npytest.importorskip("nothing")'),
    plain: 0,
    code: 0,
    says: /passed: 3 jobs/i,
    ran: BOTH,
  },
  'only files that skip themselves': {
    files: { 'test_a.py': 'import pytest\npytest.importorskip("nothing")' },
    plain: 5,
    code: 2,
  },
  'nothing chosen': {
    files: withOthersPy(PASSES_PY),
    args: ['-k', 'nothing'],
    plain: 5,
    code: 2,
    says: /listed no jobs/,
    ran: [],
  },
  'a filter': {
    files: withOthersPy('def test_slow(): assert 0'),
    args: ['-k', 'not slow'],
    plain: 0,
    code: 0,
    ran: BOTH,
  },
  "an error in a module's teardown": {
    files: withOthersPy(fixturePy('module', 'raise OSError("stuck")') + 'def test_b(): pass'),
    plain: 1,
    code: 1,
    says: /: test_b.py\n.*stuck/,
    ran: BOTH,
  },
  'an error in the last teardown': {
    files: withOthersPy(PASSES_PY, { 'conftest.py': fixturePy('session', 'raise OSError("stuck")') }),
    plain: 1,
    code: 1,
    says: /stuck[^]*3 passed, 1 error[^]*outside any job/,
  },
  'a warning there that counts as an error': {
    files: withOthersPy(PASSES_PY, { 'conftest.py': fixturePy('session', 'warnings.warn("old")') }),
    args: ['-W', 'error::UserWarning'],
    plain: 1,
    code: 1,
    says: /outside any job/,
  },
  'a flaky test': {
    files: withOthersPy(FLAKY_PY),
    flags: ['--retries', '1'],
    plain: 1,
    code: 0,
    says: /FLAKY.*test_b.py/,
  },
  'a flaky test, and a last teardown that fails only beside another': {
    files: withOthersPy(FLAKY_PY, {
      'test_a.py': fixturePy('session', 'raise OSError("stuck")') + PASSES_PY,
    }),
    flags: ['--retries', '1'],
    plain: 1,
    code: 1,
    says: /outside any job/,
  },
  'an error there that only a hook sees': {
    files: { 'test_a.py': 'def test_a(): pass', 'conftest.py': fixturePy('session', 'open(__file__)') },
    args: ['-W', 'error'],
    plain: 1,
    code: 1,
    says: /outside any job/,
  },
  'a hook that checks something after the last test': {
    files: withOthersPy(PASSES_PY, {
      'conftest.py':
        'def pytest_runtest_teardown(item, nextitem): assert item.funcargs is not None and nextitem and nextitem.module',
    }),
    plain: 1,
    code: 1,
    says: /3 passed, 1 error/,
  },
  "a package's teardown that fails after one of its files": {
    files: {
      'p/__init__.py': '',
      'p/conftest.py': fixturePy('package', 'raise OSError("stuck")').replace(', autouse=True', ''),
      'p/test_a.py': 'def test_a(shared): pass',
      'p/test_b.py': PASSES_PY,
    },
    flags: ['--retries', '1'],
    plain: 1,
    code: 1,
    says: /FAILED: .*: p\/test_a.py\n.*stuck/,
  },
  "a module's teardown that fails after one of its tests": {
    files: {
      'test_a.py': `${fixturePy('module', 'raise OSError("stuck")').replace(', autouse=True', '')}def test_a(shared): pass\n${PASSES_PY}`,
    },
    flags: ['--retries', '1', '--by', 'test'],
    plain: 1,
    code: 1,
  },
  '-x, a flaky test and a last teardown that fails': {
    files: withOthersPy(FLAKY_PY, {
      'test_a.py': fixturePy('session', 'raise OSError("stuck")') + PASSES_PY,
    }),
    args: ['-x'],
    flags: ['--retries', '1'],
    plain: 1,
    code: 1,
  },
  'a forked child that returns to pytest': {
    files: { 'test_a.py': 'import os\ndef test_a():\n  if os.fork(): os.wait()' },
    plain: 0,
    code: 0,
  },
  'a test that exits with 0': {
    files: withOthersPy('import os\ndef test_b(): os._exit(0)'),
    plain: 0,
    code: 1,
    says: /reports and coverage may be lost[^]*: test_b.py\n/,
    ran: BOTH,
  },
  'pytest.exit': {
    files: withOthersPy('import pytest\ndef test_b(): pytest.exit("done", 0)'),
    plain: 0,
    code: 1,
    says: ONLY_B,
    ran: BOTH,
  },
  'a test that hangs': {
    files: withOthersPy('import time\ndef test_b(): time.sleep(600)'),
    flags: ['--timeout', '4'],
    plain: null,
    code: 1,
    says: ONLY_B,
    ran: BOTH,
  },
  '-x': {
    files: withOthersPy('def test_b(): assert 0'),
    args: ['-x'],
    plain: 1,
    code: 1,
    says: /--max-failures/,
    ran: ['ok'],
  },
  'a hook that fails the run at its end': {
    files: withOthersPy(PASSES_PY, {
      'conftest.py': 'def pytest_sessionfinish(session): session.exitstatus = 7',
    }),
    plain: 7,
    code: 1,
    says: /exited with 7/,
  },
  'a test that starts pytest itself': {
    files: withOthersPy(
      `import os, subprocess, sys\ndef test_b():\n  assert not [name for name in os.environ if name.startswith(("LASTCALL_S", "LASTCALL_PL", "PYTEST_PL", "PYTHONPATH"))]\n  subprocess.run([sys.executable, "-m", "pytest", "test_a.py"], check=True)`,
    ),
    plain: 0,
    code: 0,
    ran: [...BOTH, 'ok'],
  },
  'an id that is too long to store': {
    files: {
      'test_a.py': `import pytest\n@pytest.mark.parametrize("x", ["x" * 900 + end for end in "ab"])\ndef test_a(x): ${pyLog('ok')}`,
    },
    flags: ['--by', 'test'],
    plain: 0,
    code: 0,
    ran: BOTH,
  },
};

const group = (body, hooks = '') => `RSpec.describe("it") { ${hooks}\n it("works") { ${body} } }`;
const PASSES_RB = group('File.write("log", "ok\\n", mode: "a")');
const withOthersRb = (text, more = {}) => ({
  'spec/a_spec.rb': PASSES_RB,
  'spec/b_spec.rb': text,
  'spec/c_spec.rb': PASSES_RB,
  ...more,
});
const helper = (text) => ({ '.rspec': '--require helper', 'spec/helper.rb': text });
const FLAKY_RB = 'first = !File.exist?("once"); File.write("once", ""); raise "flake" if first';

export const RSPEC_CASES = {
  'a failure': {
    files: withOthersRb(group('raise "böom\\xff"')),
    plain: 1,
    code: 1,
    says: /spec\/b_spec.rb\[1:1\]: böom/,
    ran: BOTH,
  },
  'a file that cannot be loaded': {
    files: withOthersRb('require "nothing"'),
    plain: 1,
    code: 2,
    says: /LoadError[^]*before RSpec was ready/,
  },
  'a file that exits as it loads': { files: withOthersRb('exit 0'), plain: 0, code: 2 },
  'nothing chosen': {
    files: withOthersRb(PASSES_RB),
    args: ['--tag', 'nothing'],
    plain: 0,
    code: 2,
    says: /listed no jobs/,
  },
  'a tag': {
    files: withOthersRb('RSpec.describe("it", :slow) { it { raise } }'),
    args: ['--tag', '~slow'],
    plain: 0,
    code: 0,
    ran: BOTH,
  },
  'an error in before(:context)': {
    files: withOthersRb(group('', 'before(:context) { raise "stuck" }')),
    plain: 1,
    code: 1,
    says: ONLY_B,
    ran: BOTH,
  },
  'an error in after(:context)': {
    files: withOthersRb(group('', 'after(:context) { raise "stuck" }')),
    plain: 1,
    code: 1,
    says: /: spec\/b_spec.rb\n.*stuck/,
    ran: BOTH,
  },
  'an error in before(:suite)': {
    files: withOthersRb(PASSES_RB, helper('RSpec.configure { |c| c.before(:suite) { raise } }')),
    plain: 1,
    code: 2,
    ran: [],
  },
  'an error in after(:suite)': {
    files: withOthersRb(PASSES_RB, helper('RSpec.configure { |c| c.after(:suite) { raise } }')),
    flags: ['--retries', '1'],
    plain: 1,
    code: 1,
    says: /outside any job/,
  },
  'a flaky example': {
    files: withOthersRb(group(FLAKY_RB)),
    flags: ['--retries', '1'],
    plain: 1,
    code: 0,
    says: /FLAKY.*b_spec.rb/,
  },
  'a flaky after(:context)': {
    files: withOthersRb(group('', `after(:context) { ${FLAKY_RB} }`)),
    flags: ['--retries', '1'],
    plain: 1,
    code: 0,
    says: /FLAKY.*b_spec.rb/,
  },
  'a pending example that passes': { files: withOthersRb(group('pending')), plain: 1, code: 1, says: ONLY_B },
  'an example that exits with 0': {
    files: withOthersRb(group('exit 0')),
    plain: 0,
    code: 1,
    says: ONLY_B,
    ran: BOTH,
  },
  'an example that hangs': {
    files: withOthersRb(group('sleep')),
    flags: ['--timeout', '4'],
    plain: null,
    code: 1,
    says: ONLY_B,
    ran: BOTH,
  },
  '--fail-fast': {
    files: withOthersRb(group('raise')),
    args: ['--fail-fast'],
    plain: 1,
    code: 1,
    says: /--max-failures/,
    ran: ['ok'],
  },
  'a group that a helper defines': {
    files: withOthersRb('define_group', helper(`def define_group; ${group('raise')}; end`)),
    plain: 1,
    code: 1,
    says: ONLY_B,
  },
  'a pattern of its own': {
    files: withOthersRb(PASSES_RB, {
      ...helper('RSpec.configure { |c| c.pattern = "**/*_{spec,check}.rb" }'),
      'spec/d_check.rb': group('raise "boom"'),
    }),
    plain: 1,
    code: 1,
    says: /d_check.rb\[1:1\]: boom/,
  },
};

const jsLog = (word) => `require('node:fs').appendFileSync('log', '${word}\\n')`;
const PASSES_JS = `test('works', () => { ${jsLog('ok')}; });`;
const LITTERS_JS = `test('litters', () => require('node:fs').writeFileSync('litter', ''));`;
const FLAKY_JS = `test('flakes', () => { const fs = require('node:fs'); const first = !fs.existsSync('once'); fs.writeFileSync('once', ''); expect(first).toBe(false); });`;

function javaScriptCases(config) {
  const withOthers = (text, more = {}) => ({
    ...config,
    'a.test.js': PASSES_JS,
    'b.test.js': text,
    'data.test.js': PASSES_JS,
    ...more,
  });
  const cases = {
    'a failure': {
      files: withOthers(`test('fails', () => expect(1).toBe(2));`),
      plain: 1,
      code: 1,
      says: /: b.test.js\n.*b.test.js::fails: .*expect/,
      ran: BOTH,
    },
    'a file that cannot be loaded': {
      files: withOthers('test(('),
      plain: 1,
      code: 1,
      says: ONLY_B,
      ran: BOTH,
    },
    'an error in afterAll': {
      files: withOthers(`afterAll(() => { throw new Error('stuck'); }); test('b', () => {});`),
      plain: 1,
      code: 1,
      says: /: b.test.js\n.*stuck/,
    },
    'a filter, and a name that is part of another': {
      files: withOthers('test(('),
      args: ['a.test'],
      flags: ['--max-jobs', '1'],
      plain: 0,
      code: 0,
      ran: BOTH,
    },
    'nothing chosen': { files: withOthers(PASSES_JS), args: ['nothing'], plain: 1, code: 2 },
    'a flaky test': {
      files: withOthers(FLAKY_JS),
      flags: ['--retries', '1'],
      plain: 1,
      code: 0,
      says: /FLAKY.*: b.test.js\n/,
      ran: BOTH,
    },
    'a test that kills its process': {
      files: withOthers(`test('b', () => { process.kill(process.pid, 'SIGKILL'); });`),
      plain: null,
      code: 1,
      says: ONLY_B,
    },
  };
  return { withOthers, cases };
}

const vitestConfig = (more = '') => ({
  'vitest.config.mjs': `export default { cacheDir: '.cache', test: { globals: true, ${more} } };`,
});
const vitest = javaScriptCases(vitestConfig());

export const VITEST_CASES = {
  ...vitest.cases,
  'an unhandled rejection': {
    files: vitest.withOthers(
      `test('b', async () => { Promise.reject(new Error('loose')); await new Promise((done) => setTimeout(done, 50)); });`,
    ),
    plain: 1,
    code: 1,
    says: /: b.test.js\n.*loose/,
  },
  'a global teardown that fails the run': {
    files: vitest.withOthers(PASSES_JS, {
      ...vitestConfig(`globalSetup: 'setup.mjs'`),
      'setup.mjs': 'export function teardown() { process.exitCode = 3; }',
    }),
    plain: 3,
    code: 1,
    says: /exited with 3/,
  },
  'the same after one file, beside a flaky one': {
    files: vitest.withOthers(FLAKY_JS, {
      ...vitestConfig(`globalSetup: 'setup.mjs'`),
      'setup.mjs': `import fs from 'node:fs';\nexport function teardown() { if (fs.existsSync('litter')) { fs.rmSync('litter'); process.exitCode = 1; } }`,
      'a.test.js': LITTERS_JS,
    }),
    flags: ['--retries', '1'],
    plain: 1,
    code: 1,
  },
  '--shard': {
    files: vitest.withOthers(PASSES_JS),
    args: ['--shard=1/2'],
    plain: 0,
    code: 2,
    says: /Leave out Vitest's --shard/,
  },
  'reporters in the configuration': {
    files: vitest.withOthers(
      PASSES_JS,
      vitestConfig(`reporters: ['tap', { onTestRunEnd: () => console.log('inline') }]`),
    ),
    plain: 0,
    code: 0,
    says: /^(?=[^]*TAP version)(?=[^]*inline)/,
  },
  'a file that fails in one of two projects': {
    files: {
      'vitest.config.mjs': `export default { cacheDir: '.cache', test: { projects: ['x', 'y'].map((name) => ({ test: { name, globals: true, env: { WHICH: name } } })) } };`,
      'b.test.js': `test('b', () => expect(process.env.WHICH).toBe('y'));`,
    },
    plain: 1,
    code: 1,
    says: ONLY_B,
  },
  '--bail after a flaky test, with a failure to come': {
    files: vitest.withOthers(`test('b', () => expect(1).toBe(2));`, { 'a.test.js': FLAKY_JS }),
    args: ['--bail=1', '--no-file-parallelism'],
    flags: ['--retries', '1'],
    plain: 1,
    code: 1,
    says: ONLY_B,
  },
};

const jestConfig = (more = {}) => ({
  'package.json': JSON.stringify({ jest: { cacheDirectory: '.cache', ...more } }),
});
const jest = javaScriptCases(jestConfig());

export const JEST_CASES = {
  ...jest.cases,
  'a test that exits with 0': {
    files: jest.withOthers(`test('b', () => process.exit(0));`),
    args: ['--runInBand'],
    plain: 0,
    code: 1,
    says: ONLY_B,
  },
  'a test that hangs': {
    files: { ...jestConfig(), 'a.test.js': PASSES_JS, 'b.test.js': `test('b', () => { for (;;); });` },
    flags: ['--timeout', '10'],
    plain: null,
    code: 1,
    says: ONLY_B,
  },
  'a global teardown that fails after one file, beside a flaky one': {
    files: jest.withOthers(FLAKY_JS, {
      ...jestConfig({ globalTeardown: './end.js', testFailureExitCode: 1 }),
      'end.js': `const fs = require('node:fs');\nmodule.exports = () => { if (fs.existsSync('litter')) { fs.rmSync('litter'); throw new Error(); } };`,
      'a.test.js': LITTERS_JS,
    }),
    flags: ['--retries', '1'],
    plain: 1,
    code: 1,
  },
  'a global teardown that fails': {
    files: jest.withOthers(PASSES_JS, {
      ...jestConfig({ globalTeardown: './end.js' }),
      'end.js': 'module.exports = () => { throw new Error("stuck"); };',
    }),
    plain: 1,
    code: 1,
    says: /exited with 1 after/,
  },
};
