// The syntax of CSV: encodings, delimiters and number formats. tables.test.ts covers what the rows and columns mean.
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { read as readAny } from '../support/lists.js';

const read = (file, options) => readAny(file, { format: 'csv', ...options });

const CLEAN = 'name,size,last\ncafé €,1200.5,\nb,0.003,\nc,7,true\n';

test.each([
  ['clean', CLEAN],
  ['a byte-order mark', `\uFEFF${CLEAN}`],
  ['UTF-16', iconv.encode(CLEAN, 'utf-16le', { addBOM: true })],
  ['big-endian UTF-16', iconv.encode(CLEAN, 'utf-16be', { addBOM: true })],
  ['UTF-16 with no mark', iconv.encode(CLEAN, 'utf-16le')],
  ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['tabs', CLEAN.replaceAll(',', '\t')],
  ['semicolons', CLEAN.replaceAll(',', ';')],
  ['a sep= line', `sep=:\n${CLEAN.replaceAll(',', ':')}`],
  ['spaces after commas', CLEAN.replaceAll(',', ', ')],
  ['decimal commas', 'name;size;last\ncafé €;1.200,5;0\nb;0,003;0\nc;7;1'],
  ['quoted decimal commas', 'name,size,last\ncafé €,"1200,5",no\nb,"0,003",no\nc,7,Yes'],
  ['quoted thousands', 'name,size,last\ncafé €,"1,200.50",FALSE\nb,0.003,FALSE\nc,7.00,TRUE'],
  ['spaces in thousands', 'name;size;last\ncafé €;1\u00A0200,5;\nb;,003;\nc;7;1'],
  ['exponents', 'name;size;last\ncafé €;1,2005E+03;\nb;3E-03;\nc;7e0;1'],
  ['another header', ' LAST ,Duration (s), Name\n,1200.5,café €\n,0.003,b\n1,7,c'],
  [
    'a title and empty rows',
    `Nightly run, by size\nDuration\n,,\n\n${CLEAN.replaceAll('\nb', '\n,,\n\nb')},,\n`,
  ],
  ['short rows and trailing commas', 'name,size,last,\ncafé €,1200.5\nb,0.003,,,,\nc,7,1'],
])('a file with %s gives the same jobs as the clean file', (_, file) => {
  expect(read(file)).toMatchObject({
    sizes: '1200.5 0.003 7',
    names: ['café €', 'b', 'c'],
    endsWithLast: true,
    ignoredColumns: [],
  });
});

test.each([
  ['4\n1.5\n\n2e1\n', {}, '4 1.5 20'],
  ['4\n1,5\n', {}, '4 1.5'],
  ['size\n1,5\n1,200\n', {}, '1.5 1.2'],
  ['size\n"1,200"\n"1,000,000"\n', {}, '1200 1000000'],
  ['size\n"1,200"\n2.5\n', {}, '1200 2.5'],
  ['size\n1.200\n', {}, '1.2'],
  ['size\n1,200\n', { decimal: 'point' }, '1200'],
  ['size\n1,200\n', { decimal: 'comma' }, '1.2'],
  ['size,Run Time\n1,2\n', { column: 'run_time' }, '2'],
  ['name,size,last\na,1,false\nb,2,false\nTotal,3,false\n', {}, '1 2 3'],
  ['duration,size\n1,2\n', {}, '2'],
])('%j with %j has the sizes %s', (file, options, sizes) => {
  expect(read(file, options).sizes).toBe(sizes);
});

test('extra columns are listed, named or not', () => {
  expect(read(',size,Owner\n0,4,ci\n').ignoredColumns).toEqual(['column 1', 'Owner']);
});

test.each([
  ['size\n5\n1,200\n', 'Row 3: size "1,200" could be 1200 or 1.200'],
  ['name;size\na;1.200\n', 'Row 2: size "1.200" could be 1.200 or 1200'],
  ['size\n1.5\n\n"2,5"\n', 'Row 4: size "2,5" has another decimal mark, but "1.5"'],
  ['1,40\n2,15\n3,7\n', 'Row 1: "1,40" could be one number or two columns'],
  ['name,size\na,1,5\n', 'Row 2: It has 3 cells, but the header has 2'],
  ['name,size\n"a\nb",1\nc,\n', 'Row 3: size must be a number or a time, but is empty'],
  ['sep=;\nsize\n5 kg\n', 'Row 3: size must be a number or a time, but is "5 kg"'],
  ['size\n1,20,0\n', 'Row 2: size must be a number'],
  ['size\n-4\n', 'Row 2: size must be from 0 to 1e18'],
  ['size,last\n1,maybe\n', 'Row 2: last must be true'],
  ['size,last\n1,yes\n2,\n', 'Row 2: This job is marked last'],
  ['size,name\n1,a\n2,"b\n3,c\n', 'Row 3: a quoted cell does not end properly'],
  ['size,name\n1,a\0b\n', 'Row 2: name must be text without NUL'],
  ['size,SIZE\n1,2\n', 'Row 1: the columns "size" and "SIZE" mean the same'],
  ['test;cpu;wall\na;2;3\n', 'Row 1: there is no column "size" or "duration" among "test", "cpu", "wall"'],
  ['name,size\na,1\nb,2\nTotal,3\n', 'Row 4: this is the total'],
  ['name,size\na,0.33\nb,0.33\nc,0.33\n,1.00\n', 'Row 5: this is the total'],
  ['name,size\nSum,3\na,1\nb,2\n', 'Row 2: this is the total'],
  ['101,40\n102,15\n105,7\n107,1\n111,9\n', 'could be one number or two columns'],
  ['3\nsize\n4\n', 'Row 1: this looks like a job'],
  ['size\n', 'no jobs'],
  ['', 'no jobs'],
  ['PK\x03\x04', 'workbook'],
])('%j is refused', (file, cause) => {
  expect(() => read(file)).toThrow(cause);
});

test('a declared charset is used, and a file that does not fit it is refused', () => {
  const file = iconv.encode('name,size\nпривет,1\n', 'windows-1251');
  expect(read(file, { charset: 'windows-1251' }).names).toEqual(['привет']);
  expect(() => read(file)).toThrow('Row 2: the file is not UTF-8');
  expect(() => read(file, { charset: 'utf-8' })).toThrow('not valid utf-8');
  expect(() => read(file, { charset: 'klingon' })).toThrow('unknown');
});

test('UTF-8 with one stray byte is refused, not read as Windows-1252', () => {
  const file = Buffer.concat([Buffer.from('size,name\n1,café\n2,'), Buffer.of(0xe9)]);
  expect(() => read(file)).toThrow('Row 2: the file is not UTF-8');
});

test('NDJSON from PowerShell, which writes UTF-16, is read', () => {
  const file = iconv.encode('{"size":1,"name":"é"}\r\n', 'utf-16le', { addBOM: true });
  expect(read(file, { format: 'json-lines' })).toMatchObject({ sizes: '1', names: ['é'] });
});
