// The size that a test, a class or a file gets from a report, given suite times, subtests and repeated runs.
import { describe, expect, test } from 'vitest';
import { read, testcase, testsuite, testsuites, timingsOf } from '../support/lists.js';

describe('JUnit', () => {
  const file = (name, time, ...times) =>
    testsuite({ name, time }, ...times.map((each, i) => testcase('Till', `t${i}`, each)));

  test.each([
    ['set-up', file('x.js', 40, 1, 2), { 'x.js': 40 }],
    ['tests that overlap', file('x.js', 7, 7, 7, 7), { 'x.js': 7 }],
    ['a suite shorter than its test', file('x.js', 0.1, 7, 2), { 'x.js': 9 }],
    ['a suite with no usable time', file('x.js', '1,5', 7.5, 2), { 'x.js': 9.5 }],
    ['thousands', file('x.js', '1,200.5', 7), { 'x.js': 1200.5 }],
    ['tests with no time', file('x.js', 6, '', ''), { 'x.js': 6 }],
    ['a file that ran no test', testsuites(file('x.js', 6), file('y.js', 2, 1)), { 'x.js': 6, 'y.js': 2 }],
    [
      'nested suites',
      testsuite({ time: 99 }, testsuite({ file: 'x.js', time: 9 }, file('A', 4, 1)), file('y.js', 2, 1)),
      { 'x.js': 9, 'y.js': 2 },
    ],
    [
      'a suite of two files',
      testsuite({ time: 99 }, testcase('A', 't', 1, 'x.js'), testcase('A', 'u', 2, 'y.js')),
      { 'x.js': 1, 'y.js': 2 },
    ],
    [
      'merged reports of Cypress',
      testsuites(
        testsuite({ name: 'Root Suite', file: 'x.cy.js', time: 1 }, testcase('t', 't', 1)),
        file('Till', 4, 3),
        file('Node.js', 2, 2),
        testsuite({ file: 'y.cy.js', time: 0 }),
        file('Mail', 8, 8),
      ),
      { 'x.cy.js': 7, 'y.cy.js': 8 },
    ],
    [
      'a suite that has tests, and one with no file after it',
      testsuites(testsuite({ file: 'x.js' }, testcase('A', 't', 1)), testsuite({}, testcase('B', 't', 2))),
      { 'x.js': 1, B: 2 },
    ],
    [
      'inheritance in PHP',
      testsuite({ name: 'T\\Till', file: 'Till.php' }, testcase('T.Till', 't', 3, 'Base.php')),
      { 'Till.php': 3 },
    ],
    [
      'inheritance in Python',
      testsuite(
        {},
        testcase('t.test_x.A', 'a', 4, '/w/t/base.py'),
        testcase('t.test_x.A', 'b', 1, '/w/t/test_x.py'),
        testcase('t.test_y.A', 'a', 2, 't/test_x.py'),
      ),
      { '/w/t/test_x.py': 5, 't/test_y.py': 2 },
    ],
    [
      "pytest's default",
      testsuite(
        { name: 'pytest', time: 99 },
        testcase('test_all.till.A.B', 'a', 4),
        testcase('', 'test_all.broken', 0),
      ),
      { 'test_all/till.py': 4, 'test_all/broken.py': 0 },
    ],
  ])('by file, with %s', (_, report, sizes) => {
    expect(timingsOf(report, { by: 'file' }).sizes).toEqual(sizes);
  });

  test("a class takes its suite's time, and a test only its own", () => {
    const report = file('Till', 40, 1);
    expect(timingsOf(report, { by: 'class' }).sizes).toEqual({ Till: 40 });
    expect(timingsOf(report, { only: ['Till'] }).sizes).toEqual({ Till: 40 });
    expect(timingsOf(report).sizes).toEqual({ 'Till::t0': 1 });
    expect(timingsOf(report, { only: ['Till::t0'] }).sizes).toEqual({ 'Till::t0': 1 });
  });

  test('the time of a suite with two files is not given to the only one that is listed', () => {
    const report = testsuite({ time: 99 }, testcase('A', 't', 1, 'x.js'), testcase('B', 't', 2, 'y.js'));
    expect(timingsOf(report, { only: ['x.js'] }).sizes).toEqual({ 'x.js': 1 });
  });

  test.each([
    ['runs', [file('x.js', 40, 1, 2), file('x.js', 20, 3, 2)], 60, 30],
    ['runs that overlap', [file('x.js', 7, 7, 7, 7), file('x.js', 5, 5, 5, 5)], 12, 6],
    ['a retry', testsuite({ name: 'x.js', time: 30 }, testcase('A', 't', 4), testcase('A', 't', 6)), 30, 25],
  ])('the set-up of %s is summed or averaged', (_, reports, sum, mean) => {
    expect(timingsOf(reports, { by: 'file' })).toMatchObject({
      sizes: { 'x.js': sum },
      notes: [expect.stringMatching(/^Summed.*--repeats mean/)],
    });
    expect(timingsOf(reports, { by: 'file', repeats: 'mean' })).toMatchObject({
      sizes: { 'x.js': mean },
      notes: [expect.stringMatching(/^Averaged/)],
    });
  });

  test.each(['&#27 ', '&', '&#x', '&nbsp;', 'a && b'])(
    'the unescaped text %s does not hide the next test',
    (text) => {
      const report = `<testsuite><testcase name="a ${text}" time="1">${text}</testcase><testcase name="b&lt;" time="2">;</testcase></testsuite>`;
      expect(timingsOf(report).sizes).toEqual({ [`a ${text}`]: 1, 'b<': 2 });
    },
  );

  test("Go's subtests count once, and other names with a slash are separate tests", () => {
    const times = {
      'TestA/x/y': 3,
      TestA: 4,
      'TestA/x': 3,
      TestB: 0,
      'TestB/x': 5,
      'TestC/x': 1,
      GET: 1,
      'GET/x': 1,
    };
    const report = testsuite({}, ...Object.entries(times).map(([name, time]) => testcase('p', name, time)));
    expect(timingsOf(report).sizes).toEqual({
      'p::TestA': 4,
      'p::TestB': 5,
      'p::TestC/x': 1,
      'p::GET': 1,
      'p::GET/x': 1,
    });
  });
});

describe('go test', () => {
  /**
   * Writes Go's events from strings of the form "action test elapsed timestamp". The test "-" is the package itself.
   */
  const log = (...events) =>
    events
      .map((event) => {
        const [Action, name, elapsed, second] = event.split(' ');
        const Time = second && new Date(1000 * second).toISOString();
        return JSON.stringify({
          Time,
          Action,
          Package: 'p',
          Test: name === '-' ? undefined : name,
          Elapsed: elapsed && Number(elapsed),
        });
      })
      .join('\n');

  test.each([
    ['in turn', ['pass T/a 2', 'pass T/b 3', 'pass T 6'], 6],
    ['in parallel', ['pass T/a 2', 'pass T/b/c 3', 'pass T 0'], 3],
    ['after set-up', ['pause T/a', 'pass T/a 2', 'pass T 5'], 7],
    ['in a group, which waits for them', ['pause T/g/a', 'pass T/g/a 2', 'pass T/g 0', 'pass T 2'], 2],
    ['within parallel ones', ['pause T/g', 'pause T/g/a', 'pass T/g/a 2', 'pass T/g 1', 'pass T 0'], 3],
    [
      'on one core',
      ['pause T/a', 'pause T/b', 'cont T/a 0 10', 'cont T/b 0 12', 'pass T/a 2', 'pass T/b 3', 'pass T 0 15'],
      5,
    ],
  ])('subtests that run %s', (_, events, time) => {
    expect(timingsOf(log(...events)).sizes).toEqual({ 'p::T': time });
  });

  test.each([
    ['TestMain', ['pass A 1', 'pass - 9'], 9],
    ['parallel tests', ['pass A 4', 'pass B 4', 'pass - 3.996'], 3.996],
    ['a cached result', ['pass A 4', 'pass B 4', 'pass - 0.001'], 8],
    ['no test', ['pass - 2'], 2],
    ['no test files', ['skip - 0'], 0],
  ])('a package with %s', (_, events, time) => {
    expect(timingsOf(log(...events), { by: 'class', only: ['p'] }).timed).toEqual({ p: time });
  });

  test('runs whose sum is out of range are refused', () => {
    expect(() => read(log('pass A 1e18', 'pass A 1'))).toThrow(
      'Row 1: The times of this test must have a sum',
    );
  });

  test('-count is averaged on request, and the set-up is paid once', () => {
    const twice = log('pass A 2', 'pass A 4', 'pass - 16');
    expect(timingsOf(twice, { repeats: 'mean' }).sizes).toEqual({ 'p::A': 3 });
    expect(timingsOf(twice, { repeats: 'mean', by: 'class' }).sizes).toEqual({ p: 13 });
  });
});

test('a mean leaves out the runs that were skipped or have no time', () => {
  const report =
    '<testsuite><testcase name="t" time="0"><skipped/></testcase><testcase name="t"/><testcase name="t" time="6"/></testsuite>';
  expect(timingsOf(report, { repeats: 'mean' }).sizes).toEqual({ t: 6 });
});

test('a simulation keeps repeated names as separate jobs, unless the hint repeats is given', () => {
  const file = 'a,2\nb,1\na,4';
  expect(read(file)).toMatchObject({ sizes: '2 1 4', notes: [expect.stringContaining('?repeats=mean')] });
  expect(read(file, { repeats: 'sum' }).sizes).toBe('6 1');
  expect(read(file, { repeats: 'mean' }).sizes).toBe('3 1');
});
