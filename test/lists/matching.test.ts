// Matching the names in timings to the names that are listed with `--only`.
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readNames } from '../../src/lists/name-list.js';
import { testcase, testsuite, timingsOf } from '../support/lists.js';

/** `listed` maps each listed name to the time that it should get, or to null if it should match no timing. */
function expectTimes(files, listed, hints) {
  const expected = Object.fromEntries(Object.entries(listed).filter(([, time]) => time !== null));
  expect(timingsOf(files, { only: Object.keys(listed), ...hints }).timed).toEqual(expected);
}

test.each([
  ['an absolute path', { '/w/shop/t/x.js': 8, '/w/shop/x.js': 2 }, { 't/x.js': 8, 'x.js': 2 }],
  ['Windows', { 'D:\\w\\t\\x.js': 8, '.\\y.js': 2 }, { 't/x.js': 8, './y.js': 2 }],
  ['a list from Windows', { 't/x.js': 8 }, { 't\\x.js': 8 }],
  ['a URL', { 'file:///w/t/x.js': 8 }, { 't/x.js': 8 }],
  [
    'listed paths that are longer than the timed ones',
    { 't/x.js': 8, 'x.js': 2 },
    { 'ui/t/x.js': 8, 'ui/x.js': 2, 'ui/y.js': null },
  ],
  ['a list from a folder below', { 't/x.js': 8, 'u/y.js': 2 }, { 'x.js': 8, '../u/y.js': 2 }],
  ['another root', { 'out/x.js': 8, 'out/t/y.js': 2 }, { 'src/x.js': 8, 'src/t/y.js': 2 }],
  ['two absolute roots', { '/a/t/x.js': 8 }, { '/b/c/t/x.js': 8 }],
  ['accents from macOS', { 'cafe\u0301.js': 8 }, { 'caf\u00e9.js': 8 }],
  ['ids', { '/w/x.py::t[a/b]': 8, '/w/x.py::t[c/b]': 2 }, { 'x.py::t[a/b]': 8, 'x.py::t[c/b]': 2 }],
  ['an exact match is preferred', { 'x.js': 8, '/w/old/x.js': 2 }, { 'x.js': 8 }],
  [
    'a new file with the name of a timed one',
    { 'p/x.js': 8, 'y.js': 2 },
    { 'p/x.js': 8, 'q/p/x.js': null, 'y.js': 2 },
  ],
  ['a new file with the name of a deleted one', { 'p/x.js': 8 }, { 'q/x.js': null }],
  [
    'a changed root that only one name supports',
    { 'p/t/x.js': 8, 'y.js': 2 },
    { 'q/t/x.js': null, 'y.js': 2 },
  ],
  [
    'part of a segment',
    { 'max.js': 8, 'a.y.js': 2, 'b.z.sql': 1 },
    { 'x.js': null, 'y.js': null, 'z.sql': null },
  ],
  ['another extension', { 'x.js': 8 }, { 'x.ts': null }],
  ['two timings for a name', { '/p/x.js': 8, '/q/x.js': 2 }, { 'x.js': null }],
  ['two names for a timing', { 'x.js': 8 }, { 'p/x.js': null, 'q/x.js': null }],
  ['files', { 'x.py::A::t': 8, 'x.py::u': 2, 'y_spec.rb[1:2]': 1 }, { 'x.py': 10, 'y_spec.rb': 1 }],
  ['classes', { 'x.py::A::B::t': 8, 'x.py::A::u': 2, 'x.py::C::t': 1 }, { 'x.py::A': 10, 'x.py::C': 1 }],
  ['folders', { 't/a/x.py::t': 8, 't/a/b/y.py::t': 2, 't/z.py::t': 1 }, { 't/a': 10, 't/z.py': 1 }],
  ['parameters', { 'x.py::t[1]': 8, 'x.py::t[2]': 2 }, { 'x.py::t': 10 }],
  ['a mixed list', { 'x.py::t': 8, 'x.py::u': 2 }, { 'x.py': 2, 'x.py::t': 8 }],
  ['packages', { 'x.org/m/p::TestA': 8, 'x.org/m/p/q::TestA': 2 }, { './p': 8, './p/q': 2 }],
  ['bare tests', { 'x.org/m::TestA': 8, 'x.org/m::TestB': 2 }, { TestA: 8, TestB: 2 }],
  ['modules', { 't.test_x.A.B::t': 8, 't.test_x::u': 2 }, { 'py/t/test_x.py': 10, 't/test.py': null }],
  ['a dot in a folder', { 'v1.2.test_x::t': 8 }, { 'v1.2/test_x.py': 8 }],
  ['a deleted module', { 'tests.test_gone::t': 8 }, { 'app/tests.py': null }],
  [
    'dotted ids',
    { 't.test_x.A::t[1.5]': 8 },
    { 't/test_x.py::A::t[1.5]': 8, 't/test_x.py::A::t[2.5]': null },
  ],
  ['a dotted list', { 't/test_x.py::A::t': 8 }, { 't.test_x': 8 }],
  ['nested classes', { 'a.X$Y$Z::t': 8, 'a.X::t': 2, 'a.XY::t': 1, 'A.V+W::t': 4 }, { 'a.X': 10, 'A.V': 4 }],
  ['a listed nested class', { 'a.X$Y::t': 8, 'a.X::t': 2 }, { 'a.X': 2, 'a.X$Y': 8 }],
  ['the files of classes', { 'a.X$Y::t': 8, 'b.X::t': 2 }, { 'java/a/X.java': 8, 'java/b/X.java': 2 }],
  ['methods', { 'a.X::t()': 8, 'A.Y::U': 2 }, { 'a.X#t': 8, 'A.Y.U': 2 }],
])('matching names: %s', (_, timings, listed) => expectTimes(timings, listed));

test('reports from runners with different roots are repeats', () => {
  const reports = [{ '/one/x.py::t': 8, '/one/x.py::u': 1 }, { '/two/x.py::t': 2 }];
  expectTimes(reports, { 'x.py': 11 });
  expectTimes(reports, { 'x.py': 6 }, { repeats: 'mean' });
});

test.each([undefined, 'class', 'file'])("pytest's default report finds its files by %s", (by) => {
  const cases = [
    testcase('t.test_x.TestA', 'a', 8),
    testcase('t.test_x', 'b', 2),
    testcase('t.checks', 'a', 1),
  ];
  for (const name of ['pytest', 'nosetests'])
    expectTimes(
      testsuite({ name }, ...cases),
      { 't/test_x.py': 10, 't/checks.py': 1, 'u/t/test_x.py': null },
      { by },
    );
});

test('the notes count the matches, and give an example from each side if few names matched', () => {
  const notesOn = (timings, only, hints) => timingsOf(timings, { only, ...hints }).notes.join(' ');
  expect(notesOn({ a: 1, b: 2 }, ['a', './b'])).toBe('');
  expect(notesOn({ a: 1, b: 2, c: 3 }, ['a', 'b', 'd'])).toMatch(/^Found a timing for 2 of 3 names. Dropped/);
  expect(notesOn({ 'x.js': 1 }, ['x.ts'])).toContain(
    'names such as "x.ts", but the timings have names such as "x.js"',
  );
  expect(notesOn({ 'x.js': 1 }, ['p/x.js', 'q/x.js'])).toContain('Did not guess among several matches for 2');
  expect(notesOn({ 'x.py::t': 1 }, ['x.py'], { by: 'test' })).toContain('Without --by, 1 would match.');
  expect(() => notesOn(testsuite({}, testcase('Till', 't', 1)), ['x.js'], { by: 'file' })).toThrow(
    'The report names no files, and none of its classes is listed.',
  );
});

test('every listed name becomes one job, no time counts twice, and the order of the input does not matter', () => {
  const unit = fc.constantFrom('a', 'B', '/', '/', '\\', '.', '.py', '::', '$', '[1]');
  const names = fc.uniqueArray(fc.string({ unit, minLength: 1, maxLength: 5 }), {
    minLength: 1,
    maxLength: 12,
  });
  fc.assert(
    fc.property(names, names, (timed, all) => {
      const only = all.filter((name) => !name.startsWith('./'));
      fc.pre(only.length > 0);
      // Each time is a different power of two, so the bits of a job's size show which timings it received.
      const pairs = timed.map((name, i) => [name, 2 ** i]);
      const result = timingsOf(JSON.stringify(pairs), { only });
      expect(timingsOf(JSON.stringify(pairs.toReversed()), { only: only.toReversed() })).toEqual(result);
      expect(Object.keys(result.sizes).sort()).toEqual(only.toSorted());
      const found: number[] = Object.values(result.timed);
      expect(found.reduce((a, b) => a + b, 0)).toBe(found.reduce((a, b) => a | b, 0));
      for (const [name, bit] of pairs) if (only.includes(name)) expect(result.timed[name] & bit).toBe(bit);
    }),
    { numRuns: 500 },
  );
});

test.each([
  [' x \r\n\r\ny\t\n', ['x', 'y']],
  ['x\0y\0', ['x', 'y']],
  ['db\0 é\n\0\n', ['db', ' é\n']],
  [iconv.encode('x\r\ny\r\n', 'utf-16le'), ['x', 'y']],
  [iconv.encode('x\ny', 'utf-16be'), ['x', 'y']],
  [iconv.encode('xy', 'utf-16le', { addBOM: true }), ['xy']],
  ['"caf\\303\\251.py"\n"é\\t\\"\\\\"\n"as is"\n"c:\\x"', ['café.py', 'é\t"\\', '"as is"', '"c:\\x"']],
  [
    '[unit] x.test.ts\n[dom [2]] [id]/y.test.tsx\n[id]/z.test.js',
    ['x.test.ts', '[id]/y.test.tsx', '[id]/z.test.js'],
  ],
  ['[slow] pays\n[fast] loads x.js', ['[slow] pays', '[fast] loads x.js']],
])('list of names %# is decoded', (file, names) => {
  expect(readNames(Buffer.from(file))).toEqual(names);
});

test('a [project] prefix is removed only where the rest is an existing file, if the list has other output too', () => {
  const files = ['a.test.js', '[id] a.test.js'];
  const listed = Buffer.from(
    'Using the test database\n[unit] a.test.js\n[id] a.test.js\n[slow] builds b.js\n',
  );
  expect(readNames(listed, (name) => files.includes(name))).toEqual([
    'Using the test database',
    ...files,
    '[slow] builds b.js',
  ]);
});
