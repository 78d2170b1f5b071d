// Measures the time and the memory that the solver needs for lists of up to a million jobs.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomSizes } from '../../test/support/instances.js';
import { median, printTable } from '../report.js';
import { equalSpeeds, formatGap } from './runs.js';

const SETUPS = { '2, at s = 1.5': [2n, 3n], '16 equal': equalSpeeds(16), '256 equal': equalSpeeds(256) };

export function longLists(): void {
  const folder = mkdtempSync(join(tmpdir(), 'lastcall-bench-'));
  const rows = [100_000, 1_000_000].flatMap((n) => {
    const file = join(folder, 'sizes');
    const sizes = randomSizes(n, 10n ** 6n, 'long').map((size) => Number(size) / 1000);
    writeFileSync(file, sizes.join(' '));
    return Object.entries(SETUPS).map(([name, speeds]) => {
      const command = ['--import=tsx', 'bench/optimum/solve-long-list.ts', file, ...speeds.map(String)];
      const runs = [1, 2, 3].map(() => {
        const output = execFileSync(process.execPath, command, { encoding: 'utf8' });
        return JSON.parse(output) as { gap: number; ms: number; megabytes: number };
      });
      const medianOf = (key: 'ms' | 'megabytes'): number => Math.round(median(runs.map((each) => each[key])));
      return [
        n,
        name,
        formatGap(Math.max(...runs.map(({ gap }) => gap))),
        medianOf('ms'),
        medianOf('megabytes'),
      ];
    });
  });
  rmSync(folder, { recursive: true });
  const header = ['Jobs', 'Machines', 'Gap', 'ms', 'Extra memory, MB'];
  printTable('Sizes with three decimals, parsing included, 10 s limit', header, rows);
}
