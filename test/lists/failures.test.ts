// The failures that each format of test report gives when `lastcall run` asks for them.
import { expect, test } from 'vitest';
import { readListFile } from '../../src/lists/list-file.js';

function failuresIn(report) {
  const bytes = Buffer.from(typeof report === 'string' ? report : JSON.stringify(report));
  const { rows } = readListFile({ bytes }, { purpose: 'plan', withFailures: true });
  return rows.flatMap(({ name, failure, isUnfinished }) => {
    if (isUnfinished) return [[name, 'unfinished']];
    return failure === undefined ? [] : [[name, failure.trim()]];
  });
}

test('JUnit gives the message of a failure or an error, or else its text', () => {
  const report = `<testsuite name="pytest">
    <testcase classname="t" name="ok"><system-out>error</system-out><flakyFailure message="once"/></testcase>
    <testcase classname="t" name="a"><failure message="1 &lt; 2">trace</failure></testcase>
    <testcase classname="t" name="b"><error><![CDATA[no <db>]]></error></testcase>
    <testcase classname="t" name="c"><failure/></testcase>
    <testcase time="0.000"/></testsuite>`;
  expect(failuresIn(report)).toEqual([
    ['t::a', '1 < 2'],
    ['t::b', 'no <db>'],
    ['t::c', ''],
    [null, 'unfinished'],
  ]);
});

test('TRX gives the message of a result that failed', () => {
  const result = (name, outcome) =>
    `<UnitTestResult testName="${name}" outcome="${outcome}"><Output><ErrorInfo><Message>why</Message></ErrorInfo></Output></UnitTestResult>`;
  expect(failuresIn(`<TestRun>${result('a', 'Failed')}${result('b', 'NotExecuted')}</TestRun>`)).toEqual([
    ['a', 'why'],
  ]);
});

test("Jest's JSON gives failed tests, and files that failed outside their tests", () => {
  const testResults = [
    {
      name: 'a.js',
      status: 'failed',
      assertionResults: [{ title: 'x', status: 'failed', failureMessages: ['no'] }],
    },
    {
      name: 'b.js',
      status: 'failed',
      message: 'afterAll',
      assertionResults: [{ title: 'y', status: 'passed' }],
    },
    { name: 'c.js', status: 'failed', message: 'syntax', assertionResults: [] },
  ];
  expect(failuresIn({ numTotalTests: 2, testResults })).toEqual([
    ['a.js::x', 'no'],
    ['b.js', 'afterAll'],
    ['c.js', 'syntax'],
  ]);
});

test("RSpec's JSON gives failed examples, an example that exited, and errors in loading", () => {
  const examples = [
    { id: './a_spec.rb[1:1]', status: 'failed', exception: { message: 'no' }, run_time: 1 },
    { id: './a_spec.rb[1:2]', status: '', run_time: 1 },
  ];
  const messages = ['Run options', '\nAn error occurred while loading ./b_spec.rb.\nboom'];
  expect(failuresIn({ messages, examples })).toEqual([
    ['./a_spec.rb[1:1]', 'no'],
    ['./a_spec.rb[1:2]', 'unfinished'],
    ['./b_spec.rb', 'boom'],
  ]);
});

test('go test gives what a failed test or its subtests printed, and packages that failed by themselves', () => {
  const events = [
    { Action: 'run', Package: 'p', Test: 'TestA' },
    { Action: 'output', Package: 'p', Test: 'TestA', Output: '=== RUN   TestA\n' },
    { Action: 'output', Package: 'p', Test: 'TestA/sub', Output: '    a_test.go:5: got 2\n' },
    { Action: 'fail', Package: 'p', Test: 'TestA', Elapsed: 0 },
    { Action: 'fail', Package: 'p', Elapsed: 0 },
    { Action: 'output', Package: 'q', Output: 'FAIL q [build failed]\n' },
    { Action: 'fail', Package: 'q', Elapsed: 0 },
  ];
  expect(failuresIn(events.map((event) => JSON.stringify(event)).join('\n'))).toEqual([
    ['p::TestA', 'a_test.go:5: got 2'],
    ['q', 'FAIL q [build failed]'],
  ]);
});
