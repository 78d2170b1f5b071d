// Compares the solver with HiGHS, a general solver for mixed-integer programs. HiGHS gets the textbook formulation, a
// gap of 0 and the same time limit. The objective value is declared an integer, which lets HiGHS round its bound as
// our solver does. HiGHS works in floating point, so its schedules are summed again exactly before they are compared.
import { createRequire } from 'node:module';
import { sum } from '../../src/scheduling/integers.js';
import { twoMachines } from '../../src/scheduling/paper/two-machines.js';
import { beats, type SchedulingModel, type Work } from '../../src/scheduling/model.js';
import { printTable } from '../report.js';
import { timeSolve } from './runs.js';

const LIMIT_MS = 10_000;

interface Highs {
  solve: (program: string, options: object) => { Columns: Record<string, { Primal?: number }> };
}

interface IntegerProgram {
  /** The program in LP file format. */
  text: string;
  /** Reads the work of each machine from a solution. Returns null if the solution leaves a job without a machine. */
  workIn: (isSet: (variable: string) => boolean) => Work | null;
}

const loadHighs = createRequire(import.meta.url)('highs') as () => Promise<Highs>;

/** The binary variable xj is 1 if job j is on the slow machine, and v is the objective value. */
function twoMachineProgram(model: SchedulingModel, sizes: bigint[]): IntegerProgram {
  const { objective, ticksPerUnit } = twoMachines(model);
  const load = (perUnit: bigint): string => sizes.map((size, j) => `+ ${perUnit * size} x${j}`).join('\n');
  const allOnFast = ticksPerUnit.fast * sum(sizes);
  const [sense, slowSide, fastSide] =
    objective === 'min-max' ? ['Minimize', '<=', '>='] : ['Maximize', '>=', '<='];
  const text = `${sense}
 value: v
Subject To
 slow: ${load(ticksPerUnit.slow)} - v ${slowSide} 0
 fast: ${load(ticksPerUnit.fast)} + v ${fastSide} ${allOnFast}
General
 v
Binary
 ${sizes.map((_, j) => `x${j}`).join('\n')}
End`;
  return {
    text,
    workIn(isSet) {
      const slowWork = sum(sizes.filter((_, j) => isSet(`x${j}`)));
      return [slowWork, sum(sizes) - slowWork];
    },
  };
}

/** Minimises the makespan v on equal machines. The binary variable xj_i is 1 if job j is on machine i. */
function assignmentProgram({ speeds }: SchedulingModel, sizes: bigint[]): IntegerProgram {
  const x = (job: number, machine: number): string => `x${job}_${machine}`;
  const text = `Minimize
 value: v
Subject To
 ${sizes.map((_, j) => `job${j}: ${speeds.map((_, i) => `+ ${x(j, i)}`).join('\n')} = 1`).join('\n')}
 ${speeds.map((_, i) => `load${i}: ${sizes.map((size, j) => `+ ${size} ${x(j, i)}`).join('\n')} - v <= 0`).join('\n')}
General
 v
Binary
 ${sizes.flatMap((_, j) => speeds.map((_, i) => x(j, i))).join('\n')}
End`;
  return {
    text,
    workIn(isSet) {
      const work = speeds.map((_, i) => sum(sizes.filter((_, j) => isSet(x(j, i)))));
      return sum(work) === sum(sizes) ? work : null;
    },
  };
}

export async function compareWithHighs(
  title: string,
  instances: { model: SchedulingModel; sizes: bigint[] }[],
): Promise<void> {
  const rows = [];
  let logSpeedUp = 0;
  for (const { model, sizes } of instances) {
    const ours = timeSolve(model, sizes, LIMIT_MS);
    const program = (model.speeds.length === 2 ? twoMachineProgram : assignmentProgram)(model, sizes);
    const highs = await loadHighs();
    const started = performance.now();
    const { Columns } = highs.solve(program.text, {
      mip_rel_gap: 0,
      mip_abs_gap: 0,
      time_limit: LIMIT_MS / 1000,
    });
    const ms = performance.now() - started;
    const theirs = program.workIn((variable) => (Columns[variable]?.Primal ?? 0) > 0.5);

    const isBetter = !theirs || beats(model, ours.work, theirs);
    const verdict = isBetter ? 'better' : beats(model, theirs, ours.work) ? 'WORSE' : 'equal';
    logSpeedUp += Math.log(ms / ours.ms) / instances.length;
    const proved = ours.gap === 0 ? 'yes' : 'no';
    rows.push([
      sizes.length,
      model.speeds.length,
      model.objective,
      proved,
      ours.ms.toFixed(2),
      ms.toFixed(0),
      verdict,
    ]);
  }
  printTable(title, ['Jobs', 'Machines', 'Objective', 'Proved', 'Ours, ms', 'HiGHS, ms', 'Our value'], rows);
  console.log(`\nGeometric mean of the speed-up: ${Math.exp(logSpeedUp).toFixed(0)}`);
}
