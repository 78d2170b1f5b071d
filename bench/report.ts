import { readdirSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, join } from 'node:path';
import { readJobList } from '../src/lists/job-list.js';
import { decimalToNumber } from '../src/scheduling/decimal.js';
import { parseSizeList } from '../src/scheduling/size-list.js';

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

export function printMachine(): void {
  console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
}

/** As Markdown, ready for the docs. */
export function printTable(title: string, header: string[], rows: (string | number)[][]): void {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}

/** Every CSV in a folder, read as the service would read it. The sizes are whole numbers of `unit`. */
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
