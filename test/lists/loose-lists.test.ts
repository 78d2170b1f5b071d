// Lists as people type them: on one line, or under a header of their own choosing.
import { describe, expect, test } from 'vitest';
import { read } from '../support/lists.js';

describe.each([undefined, 'csv'])('declared as %s', (format) => {
  test.each([
    ['3, 7, 2, 9', '3 7 2 9'],
    ['3,7,2,9\r\n', '3 7 2 9'],
    ['\n3 7  2 9\n', '3 7 2 9'],
    ['3;7;2;9;', '3 7 2 9'],
    ['3\t7', '3 7'],
    ['3, 7, 2, 9,', '3 7 2 9'],
    ['120, 340, 560', '120 340 560'],
    ['1.5,2.25', '1.5 2.25'],
    ['1,5; 2,5', '1.5 2.5'],
    ['1m 5s, 3s, 2s', '65 3 2'],
    ['1m 5s', '65'],
    ['1,5', '1.5'],
    ['"120,340,560"', '120340560'],
    ["1'200", '1200'],
  ])('the line %j has the sizes %s', (line, sizes) => {
    expect(read(line, { format }).sizes).toBe(sizes);
  });

  test.each([
    ['120,340,560', 'point', '120340560'],
    ['120 340 560\n', 'point', '120340560'],
    ['12 500', 'point', '12500'],
    ['1,200.5', 'point', '1200.5'],
    ['1 200,5', 'comma', '1200.5'],
  ])('the line %j is refused, and is one job with decimal=%s', (line, decimal, size) => {
    expect(() => read(line, { format })).toThrow(`Put one number on each line, or add ?decimal=${decimal}`);
    expect(read(line, { format, decimal }).sizes).toBe(size);
  });

  test.each(['1,5, 2,5', '1,200, 3,400', '3 7,2'])('the line %j is refused as ambiguous', (line) => {
    expect(() => read(line, { format })).toThrow('Put one number on each line');
  });

  test.each([
    ['name,seconds\na,1\nb,2\nc,3\n', 'seconds'],
    ['test;time\na;1\nb;2\nc;3\n', 'time'],
    ['job\truntime\na\t1s\nb\t2s\nc\t3s\n', 'runtime'],
    ['Nightly run\n\nid,name,Run Time (s)\n7,a,1\n8,b,2\n12,c,3\n', 'Run Time (s)'],
    [',name,JobID,weight\n0,a,55,1\n1,b,17,2\n2,c,90,3\n', 'weight'],
  ])('the table %j takes its sizes from %j, and says so', (file, label) => {
    const { jobs, notes } = read(file, { format });
    expect(jobs.map(String)).toEqual(['a,1', 'b,2', 'c,3']);
    expect(notes.at(-1)).toContain(`The sizes are from "${label}"`);
  });

  test.each([
    'name,id\na,17\nb,4\n',
    'name,job_id\na,17\nb,4\n',
    'name,ticket\na,101\nb,102\nc,103\n',
    'name,cpu,wall\na,1,2\n',
    'job,owner\n17,me\n4,you\n',
    'a,n/a\nb,2\nc,7\n',
    'l0\n5\n7\n',
  ])('the table %j is refused, since no single column clearly holds the sizes', (file) => {
    expect(() => read(file, { format })).toThrow('there is no column "size" or "duration"');
  });
});

test('the sizes may have any label if there is a column of names, and a bad cell is reported with its row', () => {
  expect(read('video,frames\na,240\nb,96\n').sizes).toBe('240 96');
  expect(() => read('name,seconds\na,1\nb,soon\nc,4\n')).toThrow(/^Row 3: size must be a number.*"soon"\.$/);
});

test.each(['inf', '#DIV/0!', 'about 2', 'n/a', ''])(
  'a first job whose size is %j is never taken for the header',
  (size) => {
    for (const header of ['name,seconds', 'video,frames'])
      expect(() => read(`${header}\nlint,${size}\nunit,19\ne2e,7\n`)).toThrow('Row 2: size must be a number');
  },
);

test('several lines with grouped digits are one job each, with a note', () => {
  expect(read('120,340,560\n7,000,000\n')).toMatchObject({
    sizes: '120340560 7000000',
    notes: [expect.stringContaining('were read as one number')],
  });
});

test.each(['[[2, 1], [3, 10]]', '[[2, 1, 3], [10]]'])('the jobs %s are not one flat list', (jobs) => {
  expect(() => read(`{"jobs": ${jobs}}`)).toThrow(/^Row 1: .*one flat list/);
});
