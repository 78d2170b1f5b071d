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
