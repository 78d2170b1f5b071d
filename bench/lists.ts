// Checks that the time and memory needed to read a job list grow linearly. Each format is read at a baseline size,
// and then with ten times the rows, the columns, or the length of names.
//
// Usage: npm run bench:lists -- [format] [rows]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { FORMATS, type ListShape, testsOf } from './lists/formats.js';
import { printMachine, printTable } from './report.js';

const [wanted = '', rows = '5000'] = process.argv.slice(2);
const BASELINE: ListShape = { rows: Number(rows), columns: 5, nameLength: 60 };
const GROWTH = 10;
const READER = fileURLToPath(new URL('lists/read.mjs', import.meta.url));

const folder = mkdtempSync(join(tmpdir(), 'lastcall-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

interface Cost {
  milliseconds: number;
  megabytes: number;
}

/** Reads the list in a new process, so that garbage from earlier measurements does not count. */
function measure(format: string, shape: ListShape): Cost {
  const tests = testsOf(shape);
  const [report, names] = [join(folder, 'report'), join(folder, 'names')];
  writeFileSync(report, FORMATS[format]!(tests, shape.columns));
  // The timings have absolute paths and the list has relative ones, so that no name takes the fast, exact match.
  writeFileSync(names, tests.map(({ file }) => file.replace('/ci/', '')).join('\n'));
  const { status, stdout, stderr } = spawnSync(process.execPath, [READER, report, names], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${format}: ${stderr}`);
  return JSON.parse(stdout) as Cost;
}

printMachine();
printTable(
  `Reading ${BASELINE.rows} tests with ${BASELINE.columns} unread fields and names of ${BASELINE.nameLength} characters, and matching ` +
    `their files to a list. Then the growth in processor time / memory at ${GROWTH} times each, where ${GROWTH} or less is linear.`,
  ['Format', 'ms', 'MB', 'Rows', 'Columns', 'Name length'],
  Object.keys(FORMATS)
    .filter((format) => format.includes(wanted))
    .map((format) => {
      const baseline = measure(format, BASELINE);
      const growths = (['rows', 'columns', 'nameLength'] as const).map((dimension) => {
        const grown = measure(format, { ...BASELINE, [dimension]: GROWTH * BASELINE[dimension] });
        const ratio = (cost: keyof Cost): string => (grown[cost] / baseline[cost]).toFixed(1);
        return `${ratio('milliseconds')} / ${ratio('megabytes')}`;
      });
      return [format, baseline.milliseconds.toFixed(0), baseline.megabytes.toFixed(0), ...growths];
    }),
);
