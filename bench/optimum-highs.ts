import { createRequire } from 'node:module';
import { sum } from '../src/scheduling/integers.js';
import { twoMachines } from '../src/scheduling/paper/two-machines.js';
import type { Rules, Work } from '../src/scheduling/rules.js';

interface Highs {
  solve: (model: string, options: object) => { Columns: Record<string, { Primal?: number }> };
}

const loadHighs = createRequire(import.meta.url)('highs') as () => Promise<Highs>;

/** The work in HiGHS's schedule, summed exactly here rather than taken from its report. */
export async function solveWithHighs(rules: Rules, sizes: bigint[]): Promise<{ work: Work; ms: number }> {
  const { objective, pace } = twoMachines(rules);
  const load = (perUnit: bigint): string => sizes.map((size, j) => `+ ${perUnit * size} x${j}`).join('\n');
  const allOnFast = pace.fast * sum(sizes);
  const [sense, slowSide, fastSide] =
    objective === 'min-max' ? ['Minimize', '<=', '>='] : ['Maximize', '>=', '<='];
  // The value is declared whole, which lets HiGHS round its bound as our solver does.
  const model = `${sense}
 value: v
Subject To
 slow: ${load(pace.slow)} - v ${slowSide} 0
 fast: ${load(pace.fast)} + v ${fastSide} ${allOnFast}
General
 v
Binary
 ${sizes.map((_, j) => `x${j}`).join('\n')}
End`;

  const highs = await loadHighs();
  const started = performance.now();
  const { Columns } = highs.solve(model, { mip_rel_gap: 0, mip_abs_gap: 0, time_limit: 10 });
  const ms = performance.now() - started;
  const slowWork = sum(sizes.filter((_, j) => (Columns[`x${j}`]?.Primal ?? 0) > 0.5));
  return { work: [slowWork, sum(sizes) - slowWork], ms };
}
