// The plug-ins of `lastcall run`, inside the real frameworks. The plain framework is the oracle: wherever it is red, the
// build must be red, and both must report the same tests.
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { useService } from '../../support/service.js';
import { lacks } from '../../support/tools.js';
import { JEST_CASES, PYTEST_CASES, RSPEC_CASES, VITEST_CASES } from './framework-cases.js';
import { frameworkProject, lacksFramework } from './plain-framework.js';

const { url } = await useService();

const CASES = {
  'old pytest': PYTEST_CASES,
  'new pytest': PYTEST_CASES,
  RSpec: RSPEC_CASES,
  Vitest: VITEST_CASES,
  Jest: JEST_CASES,
};

describe.for(Object.entries(CASES))('%s', ([tool, cases]) => {
  // The plug-in cannot tell a queue from a fixed split, so the cases take turns. The two pytests cover both for theirs.
  const rows = Object.entries(cases).map(([title, row], i) => ({
    title,
    ...row,
    isQueue: (i + Number(tool === 'new pytest')) % 2 === 0,
  }));

  test.skipIf(lacksFramework(tool)).for(rows)(
    'with $title',
    async ({ files, args, flags, plain, code, says, ran, isQueue }) => {
      if (plain !== null) expect((await frameworkProject(tool, files).plain(args)).code).toBe(plain);
      const { lastcall, lines } = frameworkProject(tool, files, isQueue ? url : '');
      const { codes, log } = await lastcall({ flags, args });
      expect(codes, log).toEqual([code]);
      if (says) expect(log).toMatch(says);
      if (ran) expect(lines('log'), log).toEqual(ran);
    },
  );
});

test.for(Object.keys(CASES))('%s passes on a runner that gets no job', async (tool, { skip }) => {
  skip(lacksFramework(tool));
  const others = /^(spec\/|test_)?(b|c|data)[._]/;
  const files = Object.fromEntries(
    Object.entries(CASES[tool]['a failure'].files).filter(([name]) => !others.test(name)),
  );
  const { lastcall, lines } = frameworkProject(tool, files);
  const { codes, log } = await lastcall({ runners: 2 });
  expect([codes, lines('log')], log).toEqual([[0, 0], ['ok']]);
});

/** For each language, the body of a test for each outcome, and how to make a project from files of such tests. */
const PYTHON = {
  bodies: { passes: 'pass', fails: 'assert 0', skips: 'pytest.skip()', isExpected: 'pytest.xfail()' },
  filesOf: (files) => ({
    'conftest.py':
      'import pytest\n@pytest.fixture(scope="session", autouse=True)\ndef once(): open("log", "a").write("session\\n")',
    ...Object.fromEntries(
      files.flatMap((bodies, i) => [
        [`part${i % 2}/__init__.py`, ''],
        [
          `part${i % 2}/conftest.py`,
          `import pytest\n@pytest.fixture(scope="package")\ndef part(): return ${i % 2}`,
        ],
        [
          `part${i % 2}/test_${i}.py`,
          `import pytest\nclass TestIt:\n${bodies.map((body, j) => `  @pytest.mark.parametrize("x", "ab")\n  def test_${j}(self, x, part): assert part == ${i % 2}; ${body}`).join('\n')}`,
        ],
      ]),
    ),
  }),
};
const RUBY = {
  bodies: { passes: '', fails: 'raise', skips: 'skip', isExpected: 'pending; raise' },
  filesOf: (files) => ({
    '.rspec': '--require helper --order random',
    'spec/helper.rb':
      'RSpec.configure { |c| c.before(:suite) { File.write("log", "session\\n", mode: "a") } }',
    ...Object.fromEntries(
      files.map((bodies, i) => [
        `spec/${i}_spec.rb`,
        bodies
          .map(
            (body, j) =>
              `RSpec.describe("${i} ${j}") { before(:context) { @x = 1 }; it("a") { ${body} }; context("in") { it("b") { expect(@x).to eq 1 } } }`,
          )
          .join('\n'),
      ]),
    ),
  }),
};

describe.each([
  ['old pytest', PYTHON],
  ['new pytest', PYTHON],
  ['RSpec', RUBY],
])(
  'on a generated project, %s gives the verdict and the report of the plain framework',
  (tool, { bodies, filesOf }) => {
    const setups = [
      { by: 'file', runners: 2, processes: 1, url, canFail: true },
      { by: 'test', runners: 1, processes: 2, url, canFail: false },
      { by: 'file', runners: 1, processes: 2, url: '', canFail: false },
      { by: 'test', runners: 2, processes: 1, url: '', canFail: true },
    ];
    const projects = (canFail) => {
      const body = fc.constantFrom(
        ...Object.values(bodies).filter((each) => canFail || each !== bodies.fails),
      );
      return fc.array(fc.array(body, { minLength: 1, maxLength: 4 }), { minLength: 4, maxLength: 8 });
    };

    test.skipIf(lacksFramework(tool)).for(setups)(
      'by $by, on $runners runners of $processes processes',
      async (setup) => {
        const { by, runners, processes } = setup;
        const [files] = fc.sample(projects(setup.canFail), 1);
        const { plain, lastcall, report, outcomesIn, lines, write } = frameworkProject(
          tool,
          filesOf(files),
          setup.url,
        );
        const expected = await plain(report('plain/report.xml'));
        write('log');
        const flags = ['--by', by, '--processes', `${processes}`];
        const { codes, log } = await lastcall({ runners, flags, args: report('reports/{lease}.xml') });

        expect(Math.max(...codes), log).toBe(expected.code);
        expect(outcomesIn('plain')).toHaveLength(2 * files.flat().length);
        // A queue may ask a second runner about a failure.
        const outcomes = outcomesIn('reports');
        expect(setup.url && expected.code ? [...new Set(outcomes)] : outcomes).toEqual(outcomesIn('plain'));
        expect(lines('log').length).toBeLessThanOrEqual(runners * processes);
      },
    );
  },
);

describe.skipIf(lacksFramework('old pytest'))('pytest', () => {
  const imports = (module) => spawnSync('/usr/bin/python3', ['-c', `import ${module}`]).status === 0;
  const FILES = {
    'src/answer.py': 'VALUE = 1',
    'test_a.py': 'import answer\ndef test_a(): pass',
    'test_b.py': 'def test_b(): pass',
  };
  const PYTEST = '/usr/bin/python3 -m pytest';

  test.skipIf(lacks('networkx', imports('networkx')))(
    'gives the verdict and the report of plain pytest on a part of networkx',
    { timeout: 300_000 },
    async () => {
      const { plain, lastcall, report, outcomesIn } = frameworkProject('old pytest', {}, url);
      const args = ['-p', 'no:cacheprovider', '--pyargs', 'networkx.classes', 'networkx.readwrite'];
      const expected = await plain([...args, ...report('plain/report.xml')]);
      const { codes, log } = await lastcall({
        runners: 2,
        args: [...args, ...report('reports/{lease}.xml')],
      });
      expect(codes, log).toEqual([expected.code, expected.code]);
      expect(outcomesIn('plain').length).toBeGreaterThan(1000);
      // Each runner reports the files that skip themselves as they load.
      expect(new Set(outcomesIn('reports'))).toEqual(new Set(outcomesIn('plain')));
    },
  );

  test.each([
    ['sets PYTHONPATH', [], `env PYTHONPATH=src ${PYTEST}`.split(' '), 0, /2 passed/],
    [
      'hides it',
      ['--framework', 'pytest'],
      ['sh', '-c', `PYTHONPATH=src:$PYTHONPATH ${PYTEST}`],
      0,
      /2 passed/,
    ],
    ['clears the environment', [], `env -i ${PYTEST} test_b.py`.split(' '), 2, /no wrapper drops/],
    [
      'starts it twice',
      ['--framework', 'pytest'],
      ['sh', '-c', `${PYTEST} test_b.py; ${PYTEST} test_b.py`],
      2,
      /connected twice/,
    ],
  ])('behind a wrapper that %s', async (_, flags, line, code, says) => {
    const { codes, log } = await frameworkProject('old pytest', FILES).lastcall({ flags, line });
    expect([codes, log]).toEqual([[code], expect.stringMatching(says)]);
  });

  test.skipIf(lacks('pytest-xdist', imports('xdist')))(
    'refuses -n, also from addopts, and names --processes',
    async () => {
      const { lastcall } = frameworkProject('old pytest', {
        'test_b.py': FILES['test_b.py'],
        'pytest.ini': '[pytest]\naddopts = -n 2',
      });
      expect(await lastcall()).toEqual({ codes: [2], log: expect.stringContaining('--processes N') });
      expect((await lastcall({ args: ['-n0'] })).codes).toEqual([0]);
    },
  );

  test('keeps the report of each process, although they were given one path', async () => {
    const { lastcall, outcomesIn } = frameworkProject('old pytest', {
      ...FILES,
      'test_a.py': 'def test_a(): pass',
    });
    await lastcall({ flags: ['--processes', '2'], args: ['--junitxml=reports/all.xml'] });
    expect(outcomesIn('reports')).toEqual(['test_a test_a passed', 'test_b test_b passed']);
  });

  test('runs the tests of a batch in the order of their file, and sets its fixtures up once', async () => {
    const log = (word) => `open("log", "a").write("${word} ")`;
    const text = `import pytest\n@pytest.fixture(scope="module", autouse=True)\ndef once(): ${log('module')}\ndef test_z(): ${log('z')}\ndef test_a(): ${log('a')}`;
    const { lastcall, read } = frameworkProject('old pytest', { 'test_a.py': text });
    await lastcall({ flags: ['--by', 'test'] });
    expect(read('log')).toBe('module z a ');
  });

  test('refuses a fixed split by test if the ids change from start to start', async () => {
    const files = {
      'test_a.py': 'import os, pytest\n@pytest.mark.parametrize("x", [os.getpid()])\ndef test_a(x): pass',
    };
    const { codes, log } = await frameworkProject('old pytest', files).lastcall({
      runners: 2,
      flags: ['--by', 'test'],
    });
    expect([codes, log]).toEqual([[2, 2], expect.stringContaining('must be the same each time')]);
  });
});
