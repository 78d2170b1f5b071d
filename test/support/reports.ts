// Small sample reports, each in the shape that its tool writes.
import { testcase, testsuite, testsuites } from './lists.js';

/** Joins rows into a table, in which ` ¦ ` stands for the delimiter. */
const table = (delimiter, ...rows) => `${rows.map((row) => row.replaceAll(' ¦ ', delimiter)).join('\n')}\n`;
const deep = (levels) => (levels === 0 ? 1 : { expected: [deep(levels - 1)] });

/** Each entry is [the file's text, the expected size of each job, the hints to read it with]. */
export const REPORTS = {
  jest: [
    JSON.stringify({
      numFailedTestSuites: 1,
      testResults: [
        {
          assertionResults: [
            { fullName: 'Till adds', duration: 52.5, status: 'failed', failureDetails: [deep(9)] },
            { fullName: 'Till later', duration: null, status: 'pending' },
          ],
          name: '/w/till.test.js',
          startTime: 1797821735857,
          endTime: 1797821739909.1887,
        },
      ],
    }),
    { '/w/till.test.js': 4.052189 },
    { by: 'file' },
  ],
  rspec: [
    JSON.stringify({
      version: '3.12.0',
      examples: [
        { id: './till_spec.rb[1:1]', file_path: './till_spec.rb', status: 'passed', run_time: 1.5 },
        { id: './till_spec.rb[1:2:1]', file_path: './shared.rb', status: 'passed', run_time: 2.5e-5 },
      ],
    }),
    { './till_spec.rb': 1.500025 },
    { by: 'file' },
  ],
  examples: [
    table(
      ' | ',
      'example_id       ¦ status  ¦ run_time             |',
      '---------------- ¦ ------- ¦ -------------------- |',
      './x_spec.rb[1:1] ¦ passed  ¦ 2 minutes 1 second   |',
      './x_spec.rb[1:2] ¦ unknown ¦                      |',
      './y_spec.rb[1:1] ¦ failed  ¦ 0.5 seconds          |',
    ),
    { './x_spec.rb[1:1]': 121, './x_spec.rb[1:2]': 60.75, './y_spec.rb[1:1]': 0.5 },
  ],
  trx: [
    `<?xml version="1.0" encoding="utf-8"?>
    <TestRun><Results>
      <UnitTestResult testId="a" testName="Shop.Till.Adds(n: 1.5)" duration="00:02:00.1234567"/>
      <UnitTestResult testId="b" testName="Rows" duration="1.00:00:01"><InnerResults>
        <UnitTestResult testId="b" testName="Rows (1)" duration="00:00:01"><Output><StdOut>&lt;testcase /></StdOut></Output></UnitTestResult>
      </InnerResults></UnitTestResult>
      <UnitTestResult testId="c" testName="Later" outcome="NotExecuted"/>
    </Results><TestDefinitions>
      <UnitTest id="a"><TestMethod className="Shop.Till"/></UnitTest>
      <UnitTest id="b"><TestMethod className="Shop.Mail, Shop.Tests, Version=1.0.0.0"/></UnitTest>
    </TestDefinitions></TestRun>`,
    { 'Shop.Till::Adds(n: 1.5)': 120.1234567, 'Shop.Mail::Rows': 86401, Later: 0 },
  ],
  sacct: [
    table(
      '|',
      'JobID ¦ JobName ¦ ElapsedRaw',
      '4_1 ¦ sim ¦ 70',
      '4_1.batch ¦ batch ¦ 70',
      '4_2 ¦ sim ¦ 50',
      '4_[3-9] ¦ sim ¦ 0',
      '5 ¦ "plot ¦ 60',
    ),
    { 'sim[4_1]': 70, 'sim[4_2]': 50, 'sim[4_[3-9]]': 60, '"plot': 60 },
  ],
  linedUp: [
    table(
      ' ',
      'JobID        ¦    JobName ¦    Elapsed ',
      '------------ ¦ ---------- ¦ ---------- ',
      '7654321      ¦ long name+ ¦ 1-00:00:00 ',
      '7654321.bat+ ¦      batch ¦ 1-00:00:00 ',
      '7654321.0    ¦       srun ¦   00:10:00 ',
      '765432210_11 ¦ long name+ ¦   00:00:09 ',
      '765432210_1+ ¦     extern ¦   00:00:09 ',
    ),
    { 'long name+[7654321]': 86400, 'long name+[765432210_11]': 9 },
  ],
  nextflow: [
    table(
      '\t',
      'task_id ¦ name ¦ duration ¦ realtime',
      '1 ¦ map (a) ¦ 2h ¦ 1h 1s',
      '2 ¦ map (b) ¦ 4s ¦ 500ms',
      '3 ¦ sum ¦ - ¦ -',
    ),
    { 'map (a)': 3601, 'map (b)': 0.5, sum: 1800.75 },
  ],
  rawNextflow: [table('\t', 'hash ¦ name ¦ realtime', 'a/1 ¦ map ¦ 1500'), { map: 1.5 }],
  parallel: [
    table(
      '\t',
      'Seq ¦ Starttime ¦ JobRuntime ¦ Command',
      '2 ¦ 17.5 ¦      1.250 ¦ "my tool" a,b',
      '1 ¦ 17.4 ¦     20.000 ¦ cut -d" ¦ "',
    ),
    { '"my tool" a,b': 1.25, 'cut -d"\t"': 20 },
  ],
  allure: [
    table(
      ',',
      '"Status" ¦ "Duration in ms" ¦ "Suite" ¦ "Test Class" ¦ "Name"',
      '"passed" ¦ "1500" ¦ "S" ¦ "Till" ¦ "opens"',
      '"failed" ¦ "20" ¦ "test_mail" ¦ "" ¦ "opens"',
      '"passed" ¦ "3000" ¦ "S" ¦ "Till" ¦ "adds"',
    ),
    { 'Till::opens': 1.5, 'test_mail::opens': 0.02, adds: 3 },
  ],
  junit: [
    testsuites(
      testsuite({ name: 'Root Suite', file: 'x.cy.js', time: 0 }),
      testsuite({ name: 'p', time: 9 }, testcase('p', 'TestA/x', 2), testcase('p', 'TestA', 0)),
      testsuite({ name: 'pytest', file: 'base.py' }, testcase('t.test_x.A', 'a', 1)),
    ),
    { 'x.cy.js': 9, 't/test_x.py': 1 },
    { by: 'file' },
  ],
  go: [
    [
      { Action: 'pause', Test: 'TestA/x' },
      { Action: 'cont', Test: 'TestA/x', Time: '2030-01-01T00:00:00Z' },
      { Action: 'pass', Test: 'TestA/x', Elapsed: 2 },
      { Action: 'pass', Test: 'TestA', Elapsed: 0, Time: '2030-01-01T00:00:02Z' },
      { Action: 'pass', Elapsed: 2.5 },
    ]
      .map((event) => JSON.stringify({ ...event, Package: 'p' }))
      .join('\n'),
    { p: 2.5 },
    { by: 'class' },
  ],
};
