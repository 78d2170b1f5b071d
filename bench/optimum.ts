// Benchmarks the offline solver, and prints one table for each kind of instance.
//
//   npm run bench:optimum [-- folder [pattern]]
//
// The folder may hold traces/*.csv, published/*.json and many-machines/identical.json. A table whose data is missing
// is skipped. The pattern is a regular expression that picks tables by name.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { longLists } from './optimum/long-lists.js';
import * as many from './optimum/many-machines.js';
import * as two from './optimum/two-machines.js';
import { printMachine } from './report.js';

type Table = () => void | Promise<void>;

const [data, pattern = ''] = process.argv.slice(2);

function withDataFolder(subfolder: string, table: (folder: string) => ReturnType<Table>): Table {
  const folder = data ? join(data, subfolder) : null;
  return () => (folder && existsSync(folder) ? table(folder) : console.log(`\nSkipped: no ${subfolder}/`));
}

const TABLES: Record<string, Table> = {
  'two-traces': withDataFolder('traces', two.traces),
  'two-published': withDataFolder('published', two.published),
  'two-random': two.random,
  'two-families': two.hardFamilies,
  'two-highs': two.highs,
  'many-published': withDataFolder('many-machines', many.published),
  'many-lawrinenko': many.lawrinenko,
  'many-traces': withDataFolder('traces', many.traces),
  'many-random': many.random,
  'many-highs': withDataFolder('many-machines', many.highs),
  'long-lists': longLists,
};

const picked = Object.keys(TABLES).filter((name) => new RegExp(pattern).test(name));
if (picked.length === 0) throw new Error(`No table matches. They are ${Object.keys(TABLES).join(', ')}.`);
printMachine();
for (const name of picked) await TABLES[name]!();
