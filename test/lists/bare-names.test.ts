// Names without sizes, which only a queue takes.
import { expect, test } from 'vitest';
import { read, WRITERS } from '../support/lists.js';

const forQueue = (content, options = {}) => read(content, { purpose: 'queue', ...options });

function outcome(content, options) {
  try {
    return read(content, options);
  } catch (error) {
    return error.message.replace(/; names alone.*/, '.');
  }
}

const NAMES = [
  './a_spec.rb',
  './a_spec.rb[1:2]',
  '01_login.cy.js',
  '-x',
  '--name',
  'test',
  'test:unit',
  'shard 1',
  'a.py::t[1,2,3]',
  'a.py::T::t[a b-"c"; d|4]',
  'Cart.Adds(1, 2)',
  'adds, then pays',
  '"quoted" title',
  '"unclosed',
  '[web] a.test.ts',
  '[1] logs in',
  '[id].test.ts',
  '<Button> renders',
  'null',
  'café',
];

test.each(NAMES)('%s arrives unchanged, alone, first or last', (name) => {
  for (const names of [[name], [name, 'b', 'c'], ['b', 'c', name]]) {
    for (const content of [names.join('\n'), JSON.stringify(names), JSON.stringify({ jobs: names })])
      expect(forQueue(content)).toMatchObject({ names, unsized: names.map((_, i) => i) });
  }
});

test.each([
  ['\uFEFFa\r\n\r\n  b \r\n', {}, ['a', 'b']],
  [Buffer.from('\uFEFFa\r\nb\r\n', 'utf16le'), {}, ['a', 'b']],
  ['3\nlint\n', {}, ['3', 'lint']],
  ['lint\nsize\nunit\n', {}, ['lint', 'size', 'unit']],
  ['lint\nunit\nduration\n', {}, ['lint', 'unit', 'duration']],
  ['t[a,b,c]\nt[1,2,3]\n', {}, ['t[a,b,c]', 't[1,2,3]']],
  ['[a] x.test.ts\n[b] x.test.ts\n', {}, ['[a] x.test.ts', '[b] x.test.ts']],
  ['"caf\\303\\251.py"\n"b"\n', {}, ['café.py', '"b"']],
  ['a.py::x\na.py::y\n', { by: 'file' }, ['a.py']],
  ['name\n1\n2\n', {}, ['1', '2']],
  ['Name\na.rb:12\na,1\n', {}, ['a.rb:12', 'a,1']],
  ['"name"\n"a,b"\n', {}, ['a,b']],
  ['spec\na\n', { nameColumn: 'spec' }, ['a']],
  ['name\n"a,""b"""\n\'=1\n', { format: 'csv' }, ['a,"b"', '=1']],
  ['name;;\na,b;;\n;;\n', { format: 'csv' }, ['a,b']],
  ['sep=;\nname\na,b\n', { format: 'csv' }, ['a,b']],
  ['"a,b"\nc\n', { format: 'csv' }, ['a,b', 'c']],
  ['["1", "2"]', {}, ['1', '2']],
  ['"a"\n{"name":"b","size":2}\n', { format: 'json-lines' }, ['a', 'b']],
])('%j with %j has the names %j', (content, options, names) => {
  expect(forQueue(content, options).names).toEqual(names);
});

test.each([
  ['name\na\n', ['a'], 'Row 1, "name", was read as the header'],
  ['test\na\n', ['test', 'a'], 'Made a job of 1 row that could be a header (row 1)'],
  ['name\na\nname\n', ['a', 'name'], 'could be a header (row 3)'],
  ['sums 1, 2\na\nb\n', ['sums 1, 2', 'a', 'b'], 'could hold a size (row 1)'],
  ['a\nb\na\n', ['a', 'b'], '1 repeated name ("a")'],
])('%j gets a note', (content, names, note) => {
  const list = forQueue(content);
  expect(list.names).toEqual(names);
  expect(list.notes.join(' ')).toContain(note);
});

test.each([
  ['name\n', {}, 'no jobs'],
  ['["a", ""]', {}, 'Row 2: The name is empty'],
  ['test\na\n', { format: 'csv' }, 'could be a header or a job'],
  ['Report\nname\na\n', { format: 'csv' }, 'is not the first row'],
  ['name\na,b\n', { format: 'csv' }, 'Row 2: it has 2 cells'],
  ['name\n"a\nb\nc"\n', { format: 'csv' }, 'Row 2: the name runs over several lines'],
  [`a\n${'b'.repeat(10_001)}`, {}, 'Row 2: name must not have more'],
])('a faulty list of names is refused (%#)', (content, options, cause) => {
  expect(() => forQueue(content, options)).toThrow(cause);
});

test.each([
  ['<!DOCTYPE html>\n<title>502</title>\nBad Gateway\n'],
  ['<html><body>Bad Gateway</body></html>'],
  ['Warning\n<testsuite>\n<testcase name="a" time="1"'],
  ['{"jobs": ["a", "b"'],
  ['{jobs: [a]}'],
  ["['a', 'b']"],
  ['[a, b]'],
  ['[\na\n'],
  ['a\nb\n', { format: 'json' }],
  ['a\nb\n', { format: 'junit' }],
  ['a\nb\n', { column: 'time' }],
  ['a\nb\n', { nameColumn: 'spec' }],
  ['a,x\nb,y\n', { format: 'csv' }],
  ['name,size\n'],
  ['name,size\na,x\n'],
  ['name,sise\na,\nb,\n'],
  ['name,sise,cpus\na,5,2\nb,9,4\n'],
  ['name size\na 1\n'],
  ['a,1\nb,x\nc,y\n'],
  ['a\tx\nb\ty\n'],
  ['a.rb:1.5\nb.rb:oops\n'],
  ['a.rb:oops\nb.rb:1.5\n'],
  ['a 1.5\nb 00:01:30\n'],
  ['No examples found.\n'],
  ['JobID JobName\n1 a\n'],
  ['\x7fELF\x01\x02\x03'],
])('%j with %j gets the error that a plan gives', (content, options = {}) => {
  const error = outcome(content, { purpose: 'plan', ...options });
  expect(error).toBeTypeOf('string');
  expect(outcome(content, { purpose: 'queue', ...options })).toBe(error);
});

test.each([
  ...Object.values(WRITERS).map((write) => write([['a::b', 2]])),
  'a_spec.rb:12\nb_spec.rb:30\n',
  'name,sise\na,5\nb,2\n',
  '3\n7\n',
  '3 7 2',
  'a;x\nb;2\n',
  'size\n3\n',
])('%j is read as a plan reads it', (content) => {
  expect(forQueue(content)).toEqual(read(content, { purpose: 'plan' }));
});

test('a long list is read whole, wherever the sample for detecting its format ends', () => {
  const names = Array.from({ length: 1400 }, (_, i) => `[${'project'.repeat(13)}] ${i}.ts`);
  expect(forQueue(names.join('\n')).names).toEqual(names);
});

test.each(['batch', 'simulation', 'plan'])('a %s still refuses names alone', (purpose) => {
  for (const content of ['["a"]', 'a\nb\n', 'name\na\n'])
    expect(() => read(content, { purpose })).toThrow('size');
});
