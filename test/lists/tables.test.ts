// What the rows and columns of a CSV mean. csv.test.ts covers its syntax.
import { expect, test } from 'vitest';
import { read } from '../support/lists.js';

/** Reads a CSV that is written on one line, with ` / ` between its rows. */
const table = (rows, options) => read(rows.replaceAll(' / ', '\n'), { format: 'csv', ...options });

test.each([
  ['2m 5s', '125'],
  ['1h2m3.5s', '3723.5'],
  ['184ms', '0.184'],
  ['12.5 µs', '0.0000125'],
  ['7ns', '0.000000007'],
  ['1 hour 2 mins', '3720'],
  ['0,5 s', '0.5'],
  ['00:02:05', '125'],
  ['100:00:00', '360000'],
  ['03:04.250', '184.25'],
  ['1-00:00:01', '86401'],
  ['2 days, 0:00:00.5', '172800.5'],
  ['0', '0'],
])('the time %s is %s seconds', (time, seconds) => {
  expect(table(`name;duration / a;${time} / b;1s`)).toMatchObject({ sizes: `${seconds} 1`, notes: [] });
});

test.each([
  ['Spec File,Duration / x,4 / y,5', {}],
  ['name,test,size / x,p,4 / y,q,5', {}],
  ['name,label,size / p,x,4 / q,y,5', { nameColumn: 'Label' }],
  ['test,file,size / p,x,1 / p,y,5 / q,x,3', { by: 'file' }],
  ['title,file,size / p,x,1 / p,y,5 / q,x,3', { by: 'file' }],
  ['x,4 / y,5', {}],
  ['x;4,0 / y;5', {}],
  ['"x",0:00:04 / "y",5s', {}],
  ['name,size,unit / x,4,billing / y,5,search', {}],
  ['name,size,unit / x,4,s / y,5,Seconds', {}],
  ['[2024] nightly / name,size / x,4 / y,5', {}, 'Skipped 1 row above the header (row 1).'],
  [
    'file,test,size / p,x,4 / q,y,5',
    {},
    'The names are from "test", not "file". To use another column, add ?nameColumn=….',
  ],
  [
    'name,duration,size / x,1,4 / y,1,5',
    { hintsAre: 'flags' },
    'The sizes are from "size", not "duration". To use another column, add --column ….',
  ],
  [
    'name,size / x,4 / \uFEFF"Name","Size" / y,5',
    {},
    'Skipped 1 row in which the header is repeated (row 3).',
  ],
  [
    'JobID|JobName|Elapsed| / 7_1|x|00:00:04| / 7_1.batch|batch|00:00:04| / 8|y|00:00:05| / 8.0|srun|00:00:03|',
    { column: 'Elapsed' },
    "Skipped 2 rows with a step of a Slurm job, since the job's own time includes its steps (first in row 3).",
  ],
])('%j has the jobs x and y', (rows, options, ...notes) => {
  expect(table(rows, options)).toMatchObject({
    jobs: [
      ['x', '4'],
      ['y', '5'],
    ],
    notes,
  });
});

test.each([
  ['30,5 / 12,25', '30.5 12.25', 'read as one number'],
  ['3 600 / 1 200', '3600 1200', 'read as one number'],
  ['duration / 1:30', '90', 'minutes and seconds'],
  ['name,size / a,30 / b,50 / Total,52', '30 50 52', 'Row 4 is named "Total", so it may be a summary'],
  ['name,size / a,30 / b,50 / Std Dev,14 / p95,49', '30 50 14 49', '2 rows may be summaries, such as row 4'],
])('%j is accepted, with a note on how it was read', (rows, sizes, note) => {
  expect(table(rows)).toMatchObject({ sizes, notes: [expect.stringContaining(note)] });
});

test.each([
  'name,size / min,3 / sum,2 / max,9 / mean,1 / sort,4',
  'name,size / a,1 / b,2 / adds the total,3.1',
  'name,size / a,2 / max,2 / b,2',
  'JobID,size / 1.1,4 / 1.2,5',
  'JobID,size / 1,4 / 1.1,3 / 1.2,5',
  'name,size / map,4 / sort,1 / count,2',
])('every row of %j is a job', (rows) => {
  expect(table(rows).jobs).toHaveLength(rows.split(' / ').length - 1);
});

test.each([
  ['name,size / a,4 / b,8 / Sum,12 / Mean,6 / Count,2', 'Row 4: this is the total'],
  ['name,size / a,4 / b,8 / c,9 / Avg:,7', 'Row 5: this is the average'],
  ['name,size / a,4 / b,8 / c,9 / Max,9 / Min,4', 'Row 5: this is the maximum'],
  ['name,size / a,4 / b,8 / Sub-total,12 / c,9', 'Row 4: this is the total'],
  ['team,name,size / web,a,4 / web,b,8 / web Total,,12 / api,c,9 / api Total,,9', 'Row 4: this is the total'],
  ['name,duration / a,1m / b,30s / Total time,1m 30s', 'Row 4: this is the total'],
  ['name,size / a,1 / b,2 / c,6 / All tests,9', 'Row 5: this is the total'],
  ['name,size / a,4 / b,8 / Count,2 / Mean,6', 'Row 4: this is the count'],
  ['size,Unit Type / 5,minute / 6,minutes / 0.2,gb-day', 'Row 4: its unit is "gb-day"'],
  ['duration,unit / 5,s / 6,ms', 'Row 3: its unit is "ms"'],
  ['duration / 45 / 2m', 'Row 2: size must be a time with a unit, like "2m"'],
  ['duration / 5s 2m', 'Row 2: size must be a number or a time'],
  ['size / 5M', 'Row 2: size must be a number or a time'],
  ['7 250 / 8 900 / 9 100', 'Add a header'],
  ['"job","id" / "a","1"', 'Row 1: there is no column "size" or "duration" among "job", "id"'],
  ['a,1 / b,2,3', 'Row 2: It has 3 cells, but the first row has 2'],
])('%j is refused', (rows, cause) => {
  expect(() => table(rows)).toThrow(cause);
});

test('a guessed column of names is ignored if one of its names is too long for a batch', () => {
  const rows = `file,size / ${'x'.repeat(501)},1 / y,2`;
  expect(table(rows, { purpose: 'batch' })).toMatchObject({
    names: [null, null],
    ignoredColumns: ['file'],
    notes: { length: 1 },
  });
  expect(() => table(rows, { purpose: 'batch', nameColumn: 'file' })).toThrow(
    'Row 2: name must not have more than 500',
  );
});

test('a nameColumn that the header lacks is refused', () => {
  expect(() => table('name,size / a,1', { nameColumn: 'id' })).toThrow('no column of names "id"');
});
