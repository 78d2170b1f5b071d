// npm run bench:policies -- folder
//
// Measures how close each online policy comes to the optimum on real traces, which are the CSV files of job sizes in
// the folder. It prints the ratio between the two (1 is optimal) for each objective, set of machines and order of
// arrival.
//
// The order matters because the guarantees of some policies rest on the client's promise that the last job is the
// largest.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { WORK_PER_SECOND, workBudget } from '../src/optimum/budget.js';
import { solve } from '../src/optimum/solve.js';
import { max, min } from '../src/scheduling/integers.js';
import { POLICY_NAMES, policiesFor, replay } from '../src/scheduling/policies/index.js';
import { gapBetween, OBJECTIVES, ratioOf } from '../src/scheduling/model.js';
import { readMachines, type SetupInput } from '../src/scheduling/setup.js';
import { median, printTable, readTraces } from './report.js';

const folder = process.argv[2];
if (!folder) {
  console.error('Usage: npm run bench:policies -- <folder of CSV files with a size column>');
  process.exit(2);
}
const traces = readTraces(existsSync(join(folder, 'traces')) ? join(folder, 'traces') : folder);

const MACHINES: [string, SetupInput][] = [
  ...[1, 1.5, 2, 3].map((speedRatio): [string, SetupInput] => [`s = ${speedRatio}`, { speedRatio }]),
  ['2, 1, 1', { speeds: [2, 1, 1] }],
  ['4, 4, 2, 2, 1, 1, 1, 1', { speeds: [4, 4, 2, 2, 1, 1, 1, 1] }],
  ['5 equal', { speeds: Array<number>(5).fill(1) }],
  ['16 equal', { speeds: Array<number>(16).fill(1) }],
];

function withLargestLast(sizes: bigint[]): bigint[] {
  const largest = sizes.reduce(max);
  return [...sizes.toSpliced(sizes.lastIndexOf(largest), 1), largest];
}

/** The order in which a client posts the jobs if it always holds back the largest so far. */
function withLargestHeldBack([first, ...rest]: bigint[]): bigint[] {
  let held = first!;
  const posted = rest.map((size) => {
    const smaller = min(held, size);
    held = max(held, size);
    return smaller;
  });
  return [...posted, held];
}

const ORDERS = [
  { title: 'Largest so far held back', arrange: withLargestHeldBack, rows: [] as string[][] },
  { title: 'Largest job last', arrange: withLargestLast, rows: [] as string[][] },
  {
    title: 'As recorded, which may break the promise',
    arrange: (sizes: bigint[]) => sizes,
    rows: [] as string[][],
  },
];

const format = (ratio: number): string => (ratio === Infinity ? '∞' : ratio.toFixed(ratio < 100 ? 2 : 0));

let widestGap = 0;
for (const objective of OBJECTIVES) {
  for (const [name, setup] of MACHINES) {
    const { model } = readMachines({ objective, ...setup });
    const setting = `${objective}; ${name}`;
    const policies = policiesFor(model);
    // Ratios are taken against the proved bound on the optimum, so an unfinished search cannot flatter a policy.
    const bounds = traces.map(({ sizes }) => {
      const { work, bound } = solve(model, sizes, workBudget(2 * WORK_PER_SECOND, 1e-6));
      widestGap = Math.max(widestGap, gapBetween(model, work, bound));
      return bound;
    });

    for (const { title, arrange, rows } of ORDERS) {
      const ratios = policies.map((policy) =>
        traces.map(
          ({ sizes }, t) =>
            ratioOf(model, replay(policy, model, arrange(sizes)).work, bounds[t]!) ?? Infinity,
        ),
      );
      const cells = ratios.map((each) => `${format(median(each))} (${format(Math.max(...each))})`);
      rows.push([setting, ...POLICY_NAMES.map((policy) => cells[policies.indexOf(policy)] ?? '')]);
      const byTrace = traces.map((trace, t) => [trace.name, ...ratios.map((each) => format(each[t]!))]);
      printTable(`${title}: ${setting}`, ['Trace', ...policies], byTrace);
    }
  }
}
for (const { title, rows } of ORDERS)
  printTable(`${title}: median (worst)`, ['Setting', ...POLICY_NAMES], rows);
console.log(`\nNo bound is further than ${widestGap.toExponential(0)} from its optimum.`);
