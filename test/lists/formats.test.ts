// Detecting a list's format, and reading JSON, JUnit XML, Go's events and runtime logs.
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { combineFiles } from '../../src/lists/job-list.js';
import { readListFile } from '../../src/lists/list-file.js';
import { read, WRITERS } from '../support/lists.js';

const SAMPLE = [
  ['café::opens', 12.5],
  ['café::shuts', 0.25],
  ['till::adds', 7],
];
const AS_READ = SAMPLE.map(([name, size]) => [name, String(size)]);

describe.each(Object.entries(WRITERS))('%s', (_, write) => {
  const file = write(SAMPLE);

  test('is detected from its content, whatever format is declared', () => {
    for (const format of [undefined, 'json', 'json-lines', 'csv', 'junit'])
      expect(read(file, { format }), format).toMatchObject({ jobs: AS_READ, notes: [] });
  });

  test('may have any line ending, and any encoding that Windows uses', () => {
    const variants = [
      `\uFEFF${file}`,
      `\n\n${file}\n\n`,
      file.replaceAll('\n', '\r\n'),
      file.replaceAll('\n', '\r'),
      iconv.encode(file, 'utf-16le', { addBOM: true }),
      iconv.encode(file, 'utf-16be'),
    ];
    for (const variant of variants) expect(read(variant)).toMatchObject({ jobs: AS_READ, notes: [] });
    expect(read(iconv.encode(file, 'windows-1252'))).toMatchObject({
      jobs: AS_READ,
      notes: [expect.stringContaining('Windows-1252')],
    });
  });

  test('sums by class', () => {
    expect(read(file, { by: 'class' })).toMatchObject({
      jobs: [
        ['café', '12.75'],
        ['till', '7'],
      ],
      notes: [],
    });
  });
});

describe('JSON', () => {
  test.each([
    [
      '[3, "1.5", {"duration": 2, "name": "x"}]',
      [
        [null, '3'],
        [null, '1.5'],
        ['x', '2'],
      ],
    ],
    [
      '{"20": 1, "3": 2, "a,\\"}": 3, "3": 4}',
      [
        ['20', '1'],
        ['3', '2'],
        ['a,"}', '3'],
        ['3', '4'],
      ],
    ],
    [
      '{"last": 1, "__proto__": 2}',
      [
        ['last', '1'],
        ['__proto__', '2'],
      ],
    ],
    [
      '{"slow": 5, "frozen": -1e9, "new": null, "quick": 2}',
      [
        ['slow', '5'],
        ['frozen', '3.5'],
        ['new', '3.5'],
        ['quick', '2'],
      ],
    ],
  ])('%s is read in the order of its text', (file, jobs) => {
    expect(read(file, { format: 'json' }).jobs).toEqual(jobs);
  });

  test.each([
    [
      'file',
      [
        ['x.py', '7'],
        ['y/[id].py', '8'],
        ['z_spec.rb', '48'],
      ],
    ],
    [
      'class',
      [
        ['x.py::A', '3'],
        ['x.py', '4'],
        ['y/[id].py::B[::]', '8'],
        ['z_spec.rb[1:1]', '16'],
        ['z_spec.rb', '32'],
      ],
    ],
  ])('ids are summed by %s', (by, jobs) => {
    const ids = [
      'x.py::A::t[::1]',
      'x.py::A::t[a[0]::b]',
      'x.py::t',
      'y/[id].py::B[::]::t',
      'z_spec.rb[1:1]',
      'z_spec.rb',
    ];
    expect(read(WRITERS.map(ids.map((id, i) => [id, 2 ** i])), { by }).jobs).toEqual(jobs);
  });

  test.each([
    ['{"size": 2, "name": "x"}', 'lacks the field "jobs"'],
    ['{"id": 17, "Size": 2}', 'lacks the field "jobs". If "Size" is'],
    ['{"build": 4, "effort": 2}', 'If "effort" is a job'],
    ['{"speeds": [2, 1]}', 'lacks the field "jobs"'],
    ['{"speedRatio": 2, "a": 1}', 'lacks the field "jobs"'],
    ['{"a": 1, "b": "slow"}', '"b" is "slow"'],
    ['{"jobs": 4}', 'jobs must be of type array'],
    ['[{"size": 1, "duration": 1}]', 'Row 1: The job has both'],
    ['[1, {"name": "x"}]', 'Row 2: The job lacks the field "size"'],
    ['[["a", 1, 2]]', 'Row 1: A job must be'],
    ['{"durations": [{"duration": 1}]}', 'Row 1: each entry of durations'],
    ['7', 'must be of type object or array'],
    ['{}', 'no jobs'],
  ])('%s is refused', (file, cause) => {
    expect(() => read(file, { format: 'json' })).toThrow(cause);
  });

  test('one line of NDJSON is read as a job, not as a map of names', () => {
    expect(read('{"size":4}', { format: 'json-lines' }).jobs).toEqual([[null, '4']]);
    expect(() => read('{"sise":4}', { format: 'json-lines' })).toThrow('unknown field "sise"');
  });

  test('a name of 501 characters is refused in a batch, but accepted in a plan', () => {
    const file = JSON.stringify({ ['é'.repeat(501)]: 1 });
    expect(() => read(file, { purpose: 'batch' })).toThrow('Row 1: name must not have more than 500');
    expect(read(file, { purpose: 'plan' }).names[0]).toHaveLength(501);
  });
});

describe('JUnit XML', () => {
  const suite = (...cases) =>
    `<testsuite>${cases.map((rest, i) => `<testcase name="t${i}" ${rest}</testcase>`).join('\n')}</testsuite>`;
  const timed = (...times) => suite(...times.map((time) => `time="${time}">`));
  const NESTED = `<testsuites time="0"><testsuite file="outer.php" time="500">
    <testsuite file="inner.php"><testsuite><testcase classname="A" name="x &lt; y" time="1"/></testsuite></testsuite>
    <testcase classname="A" name="logs" time="2"><system-out><![CDATA[<testcase time="9"/>]]></system-out></testcase>
    <!-- <testcase time="9"/> --><testcase classname="" name="loose" file="own.php" time="4"/>
  </testsuite></testsuites>`;

  test.each([
    [
      'test',
      [
        ['A::x < y', '1'],
        ['A::logs', '2'],
        ['loose', '4'],
      ],
    ],
    [
      'class',
      [
        ['A', '3'],
        ['loose', '4'],
      ],
    ],
    [
      'file',
      [
        ['inner.php', '1'],
        ['outer.php', '2'],
        ['own.php', '4'],
      ],
    ],
  ])('nested suites by %s', (by, jobs) => {
    const notes = by === 'class' ? [expect.stringContaining('names no class for 1 test ("loose")')] : [];
    expect(read(NESTED, { by })).toMatchObject({ jobs, notes });
  });

  test.each([
    [['1,300.25', '1,300', '2'], '1300.25 1300 2'],
    [['0,045', '1,300', '2'], '0.045 1.3 2'],
    [['1.5E-4', '1.300', '-0.0'], '0.00015 1.3 0'],
  ])('the times %j are all read with the same decimal mark', (times, sizes) => {
    expect(read(timed(...times)).sizes).toBe(sizes);
  });

  test('a test with no usable time gets the mean, unless it was skipped', () => {
    const { sizes, notes } = read(
      suite(
        'time="1">',
        'time="4"><skipped/>',
        '>',
        'time="">',
        'time="-2">',
        'time="undefined">',
        '><skipped/>',
      ),
    );
    expect(sizes).toBe('1 4 2.5 2.5 2.5 2.5 0');
    expect(notes).toEqual([
      'Gave the mean, 2.5, to 4 jobs with no usable time (such as "t2").',
      'Gave size 0 to 1 skipped test with no time ("t6").',
    ]);
    expect(read(suite('>', '>')).sizes).toBe('1 1');
  });

  test('reports may be joined, hold colour codes, and name their code page', () => {
    const report = `<?xml version="1.0"?>\n${suite('time="3"><failure>\x1b[31m &#27;[0m</failure>')}\n`;
    expect(read(report + report).sizes).toBe('3 3');
    const russian = '<?xml version="1.0" encoding="windows-1251"?><testcase name="тест" time="1"/>';
    expect(read(iconv.encode(russian, 'windows-1251'))).toMatchObject({ names: ['тест'], notes: [] });
  });

  test.each([
    [timed('1', '2').slice(0, -5), {}, 'Row 2: this is not well-formed XML'],
    [timed('1,300'), {}, '?decimal=comma'],
    [timed('1'), { by: 'file' }, 'Use ?by=class'],
    [timed('1'), { by: 'file', hintsAre: 'flags' }, 'Use --by class'],
    [timed('1'), { nameColumn: 'x', hintsAre: 'flags' }, '--name-column applies to CSV'],
    ['<!DOCTYPE a [<!ENTITY e "text">]><testcase name="&e;"/>', {}, 'undefined entity'],
    ['<!DOCTYPE a [<!ENTITY e SYSTEM "package.json">]><testcase>&e;</testcase>', {}, 'undefined entity'],
    ['<testsuite>'.repeat(101), {}, 'nested more than 100'],
    [`<testsuite>${'<testcase/>'.repeat(100_001)}`, {}, 'at most 100000 jobs'],
  ])('bad report %# is refused', (file, options, cause) => {
    expect(() => read(file, options)).toThrow(cause);
  });
});

test('go test: only top-level tests count, with all their runs', () => {
  const event = (Action, Test, Elapsed) => JSON.stringify({ Action, Package: 'x.org/p', Test, Elapsed });
  const file = [
    'go: downloading x.org/q v1.0.0',
    event('start'),
    event('pass', 'TestTwice/case', 1),
    event('pass', 'TestTwice', 1.5),
    event('fail', 'TestTwice', 2.5),
    event('skip', 'TestSkipped', 0),
    event('run', 'TestHangs'),
    event('fail', undefined, 600),
  ].join('\n');
  expect(read(file)).toMatchObject({
    jobs: [
      ['x.org/p::TestTwice', '4'],
      ['x.org/p::TestSkipped', '0'],
      ['x.org/p::TestHangs', '2'],
    ],
    notes: [
      expect.stringContaining('(row 1)'),
      expect.stringContaining('TestHangs'),
      expect.stringMatching(/Summed.*TestTwice/),
    ],
  });
});

test("a runtime log is split at the last colon, and RSpec's own lines are skipped", () => {
  const file = 'Run options: include {:focus=>true}\n\nRandomized with seed 41\nC:/a,b_spec.rb[2:1]:1.5e-3\n';
  expect(read(file)).toMatchObject({ jobs: [['C:/a,b_spec.rb[2:1]', '0.0015']], notes: [] });
  expect(() => read(`${file}b_spec.rb:`)).toThrow('Row 5: "b_spec.rb:" is not path:seconds');
  expect(() => read('a_spec.rb:1\nb_spec.rb:NaN\n')).toThrow('Row 2: "b_spec.rb:NaN" is not path:seconds');
});

test.each(['build 00:01:30\ntest 00:02:00', 'build: 1:30', 'a.rb:3\nbuild 2-01:00:00'])(
  'the clock time in %j is not cut at its colon',
  (file) => {
    expect(() => read(file)).toThrow(/Row \d/);
  },
);

test('files in different units get a note', () => {
  const options = { purpose: 'plan' };
  const notesOn = (...files) =>
    combineFiles(
      files.map((file) => readListFile({ bytes: Buffer.from(file) }, options)),
      options,
    ).notes;
  const [cypress, table] = [WRITERS.cypress([['a', 5000]]), 'test,duration (ms)\nb,20'];
  expect(notesOn(cypress, table, '')).toEqual([]);
  expect(notesOn(cypress, WRITERS.junit([['k::c', 10]]))).toEqual([expect.stringContaining('milliseconds')]);
});

test.each([
  ['Dear diary', undefined],
  ['<test-run><test-case duration="1"/></test-run>', 'junit'],
  ['{"success": true, "testResults": []}', 'json'],
  ['- name: a\n  size: 1', 'json'],
])('%j gets the list of known formats', (file, format) => {
  expect(() => read(file, { format })).toThrow(
    /known formats are: JUnit XML.*go test.*Knapsack.*CSV.*parallel_tests/,
  );
});
