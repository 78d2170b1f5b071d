// What the benchmarks share: reading traces, and printing results.
import { readdirSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, join } from 'node:path';
import { readJobList } from '../src/lists/job-list.js';
import { decimalToNumber } from '../src/scheduling/decimal.js';
import { parseSizeList } from '../src/scheduling/size-list.js';

export { median } from '../src/median.js';

export function printMachine(): void {
  console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
}

/** Prints a table as Markdown, ready to paste into the docs. */
export function printTable(title: string, header: string[], rows: (string | number)[][]): void {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}

/** Reads every CSV file in a folder as the service would. Each size is a whole number of the trace's `unit`. */
export function readTraces(folder: string): { name: string; sizes: bigint[]; unit: number }[] {
  return readdirSync(folder)
    .filter((file) => file.endsWith('.csv'))
    .map((file) => {
      const bytes = readFileSync(join(folder, file));
      const list = readJobList({ bytes }, { purpose: 'simulation' });
      const { sizes, unit } = parseSizeList(list.sizes);
      return { name: basename(file, '.csv'), sizes, unit: decimalToNumber(unit) };
    });
}
