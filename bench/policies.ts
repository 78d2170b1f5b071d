// npm run bench:policies -- folder: each policy's ratio on a folder of CSV traces.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { clockBudget } from '../src/optimum/budget.js';
import { solve } from '../src/optimum/solve.js';
import { max } from '../src/scheduling/integers.js';
import { POLICY_NAMES, policiesFor, replay } from '../src/scheduling/policies/index.js';
import { OBJECTIVES, ratioOf, rulesFor, speedRatioOf } from '../src/scheduling/rules.js';
import { median, printTable, readTraces } from './report.js';

const folder = process.argv[2];
if (!folder) {
  console.error('Usage: npm run bench:policies -- <folder of CSV files with a size column>');
  process.exit(2);
}
const traces = readTraces(existsSync(join(folder, 'traces')) ? join(folder, 'traces') : folder);

function withLargestLast(sizes: bigint[]): bigint[] {
  const largest = sizes.reduce(max);
  return [...sizes.toSpliced(sizes.lastIndexOf(largest), 1), largest];
}

const ORDERS = [
  { title: 'Largest job last', arrange: withLargestLast, rows: [] as string[][] },
  {
    title: 'As recorded, which may break the promise',
    arrange: (sizes: bigint[]) => sizes,
    rows: [] as string[][],
  },
];

const format = (ratio: number): string => (ratio < 100 ? ratio.toFixed(2) : ratio.toPrecision(2));

for (const objective of OBJECTIVES) {
  for (const fast of [2n, 3n, 6n]) {
    const rules = rulesFor(objective, [2n, fast]);
    const setting = `${objective}, s = ${speedRatioOf(rules)}`;
    const policies = policiesFor(rules);
    // Ratios are against the proved bound, so an unfinished search cannot flatter a policy.
    const bounds = traces.map(({ sizes }) => solve(rules, sizes, clockBudget(2000)).bound);

    for (const [i, { title, arrange, rows }] of ORDERS.entries()) {
      const ratios = policies.map((policy) =>
        traces.map(
          ({ sizes }, t) =>
            ratioOf(rules, replay(policy, rules, arrange(sizes)).work, bounds[t]!) ?? Infinity,
        ),
      );
      const cells = ratios.map((each) => `${format(median(each))} (${format(Math.max(...each))})`);
      rows.push([setting, ...POLICY_NAMES.map((_, p) => cells[p] ?? '')]);
      if (i > 0) continue;
      const byTrace = traces.map(({ name }, t) => [name, ...ratios.map((each) => format(each[t]!))]);
      printTable(`${title}: ${setting}`, ['Trace', ...policies], byTrace);
    }
  }
}
for (const { title, rows } of ORDERS)
  printTable(`${title}: median (worst)`, ['Setting', ...POLICY_NAMES], rows);
