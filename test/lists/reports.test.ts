// Reading the reports and tables of particular tools, without hints about their columns.
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { read, testcase, testsuite, timingsOf } from '../support/lists.js';
import { REPORTS } from '../support/reports.js';

test.each(Object.entries(REPORTS))(
  '%s is read, however it is saved or declared',
  (_, [file, sizes, hints]) => {
    const saved = [file, file.replaceAll('\n', '\r\n'), iconv.encode(file, 'utf-16le', { addBOM: true })];
    for (const variant of saved) expect(timingsOf(variant, hints).sizes).toEqual(sizes);
    for (const format of ['json', 'json-lines', 'csv', 'junit'])
      expect(read(file, { format, ...hints }).names, format).toEqual(Object.keys(sizes));
  },
);

test.each(['jest', 'rspec'])("%s's JSON may be indented, or surrounded by other output", (tool) => {
  const [file, sizes, hints] = REPORTS[tool];
  const indented = JSON.stringify(JSON.parse(file), null, 2);
  for (const variant of [
    indented,
    `> test\nRun options: {:a=>1}\n${file}\nCoverage 98%\n`,
    `[dotenv] loaded\n${file}`,
  ])
    expect(timingsOf(variant, hints).sizes).toEqual(sizes);
});

test("Jest's tests have their own times, in seconds", () => {
  expect(timingsOf(REPORTS.jest[0]).sizes).toEqual({
    '/w/till.test.js::Till adds': 0.0525,
    '/w/till.test.js::Till later': 0,
  });
});

test.each(['examples', 'allure', 'parallel'])('a stray line in the table of %s is refused', (tool) => {
  expect(() => read(`${REPORTS[tool][0]}done\n`)).toThrow('but is empty');
});

test('Slurm jobs of one name are repeats only if repeats are expected', () => {
  const file = 'JobID|JobName|Elapsed\n1|sim|00:00:02\n2|sim|00:00:04';
  expect(timingsOf(file).sizes).toEqual({ 'sim[1]': 2, 'sim[2]': 4 });
  expect(timingsOf(file, { repeats: 'mean' }).sizes).toEqual({ sim: 3 });
});

test("a column that the user chooses in a tool's table is read without conversion", () => {
  expect(timingsOf(REPORTS.nextflow[0], { column: 'duration' }).sizes['map (a)']).toBe(7200);
  expect(timingsOf(REPORTS.rawNextflow[0], { column: 'realtime' }).sizes).toEqual({ map: 1500 });
});

test.each([
  [
    '<?xml version="1.0"?>\n<Site BuildName="x"\n>\n<Testing><TestList/></Testing></Site>',
    'ctest --output-junit',
  ],
  ['<test-run id="2"><test-suite><test-case duration="1"/></test-suite></test-run>', '--logger trx'],
  ['<test-results name="x"><test-suite/></test-results>', '--logger trx'],
  ['{"stats": {"passes": 1}, "tests": [{"err": {"a": [[[[[[[1]]]]]]]}}]}', 'mocha --reporter xunit'],
  ['{\n  "config": {\n    "rootDir": "/w"\n  },\n  "suites": []\n}', '--reporter=junit'],
  [Buffer.from('89504e470d0a1a0a0000000d', 'hex'), 'binary file'],
  [Buffer.alloc(64), 'binary file'],
  [Buffer.from(Array.from({ length: 999 }, (_, i) => (i * 37) % 256)), 'binary file'],
  [gzipSync('a,1'), 'binary file: gzip'],
])('unreadable file %# gets an error that says what kind of file it is', (file, words) => {
  for (const format of [undefined, 'json', 'csv', 'junit'])
    expect(() => read(file, { format }), format).toThrow(words);
});

test('a report is refused if copying one long name into each test would fill the memory', () => {
  const [long, count] = ['x'.repeat(9000), 6000];
  const reports = [
    testsuite({ file: long }, testcase('A', 't', 1).repeat(count)),
    JSON.stringify({
      testResults: [{ name: long, assertionResults: Array.from({ length: count }, () => ({})) }],
    }),
    `<TestRun>${'<UnitTestResult testId="a"/>'.repeat(count)}<UnitTest id="a"><TestMethod className="${long}"/></UnitTest></TestRun>`,
  ];
  for (const report of reports) expect(() => read(report)).toThrow('too long in total');
});

test("older PHPUnit's tests are told apart by `class`, except in a retry of what release 1.2 stored", () => {
  const report =
    '<testsuite><testcase name="t" class="A" time="1"/><testcase name="t" class="App\\B" time="4"/></testsuite>';
  expect(timingsOf(report).sizes).toEqual({ 'A::t': 1, 'App.B::t': 4 });
  expect(timingsOf(report, { by: 'class' })).toMatchObject({ sizes: { A: 1, 'App.B': 4 }, notes: [] });
  expect(read(report, { asRelease: '1.2' }).names).toEqual(['t', 't']);
});

test("older PHPUnit's tests with a data provider belong to the class of their suite", () => {
  const provided = testsuite({ name: 'App\\B::t' }, '<testcase name="t with data set #0" time="2"/>');
  const report = testsuite(
    { name: 'App\\B', file: 'B.php' },
    '<testcase name="u" class="App\\B" time="1"/>',
    provided,
  );
  expect(timingsOf(report, { by: 'class' }).sizes).toEqual({ 'App.B': 3 });
});

test('grouping by class says so if tests have no class', () => {
  const { notes } = timingsOf(testsuite({}, testcase('', 't', 1), testcase('A', 'u', 1)), { by: 'class' });
  expect(notes).toEqual([expect.stringContaining('names no class for 1 test ("t")')]);
});

test.each(Object.entries(REPORTS))('release 1.2 read %s as this one does', (_, [file, , hints]) => {
  expect(read(file, { ...hints, asRelease: '1.2' }).jobs).toEqual(read(file, hints).jobs);
});

test.each([
  'JobID|JobName|Partition|AllocCPUS|State\n41|sim|main|8|COMPLETED\n',
  '$ sacct\nJobID    JobName  AllocCPUS State\n-------- -------- --------- ---------\n7        align            4 COMPLETED\n',
])("sacct's output without Elapsed says how to get it: %j", (table) => {
  expect(() => read(table)).toThrow('Add Elapsed to its --format');
});

test('a result from the cache of go test is no timing', () => {
  const goRun = (Package, summary, Elapsed, tests = ['TestA']) =>
    [
      ...tests.map((Test) => ({ Action: 'pass', Package, Test, Elapsed: 2 })),
      { Action: 'output', Package, Output: `ok  \t${Package}\t${summary}\n` },
      { Action: 'pass', Package, Elapsed },
    ]
      .map((event) => `${JSON.stringify(event)}\n`)
      .join('');
  const log =
    goRun('a', '(cached)', 0) +
    goRun('b', '3s', 3) +
    goRun('b', '(cached)', 0) +
    goRun('c', '(cached) [no tests to run]', 0, []);
  const { sizes, timed, notes } = timingsOf(log, { by: 'class' });
  expect([Object.keys(sizes), timed]).toEqual([['a', 'b', 'c'], { b: 3 }]);
  expect(notes[0]).toContain('-count=1');
  expect(timingsOf(log, { asRelease: '1.2' }).timed).toEqual({ 'a::TestA': 2, 'b::TestA': 4 });
});
