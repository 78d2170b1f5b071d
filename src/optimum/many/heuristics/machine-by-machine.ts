import { max } from '../../../scheduling/integers.js';
import { modelFor } from '../../../scheduling/model.js';
import { OutOfBudget } from '../../budget.js';
import { solveTwo } from '../../two/solve-two.js';
import type { SearchState } from '../search-state.js';
import { signOf } from '../targets.js';
import type { Steps } from '../interleaving.js';

const FIRST_EFFORT = 300_000;
const WORK_PER_JOB = 1500;

/**
 * Brings one machine after another exactly to its target at the bound, by trading with a partner through
 * the two-machine solver. Where machines hold many jobs, that reaches the bound at any width of number.
 */
export function* fillMachineByMachine(search: SearchState): Steps {
  for (let effort = FIRST_EFFORT, round = 0; !search.isFinished; effort *= 2, round++) {
    yield* fillEachMachine(search, effort, round);
  }
}

function* fillEachMachine(search: SearchState, effort: number, round: number): Steps {
  const { jobs, meter, bound } = search;
  const sign = BigInt(signOf(search.model));
  const assignment = search.best.assignment.slice();
  const work = [...search.best.work];
  const room = (machine: number): bigint => sign * (bound[machine]! - work[machine]!);
  const jobsOn = work.map((): number[] => []);
  meter.spend(20 * jobs.count);
  assignment.forEach((machine, job) => jobsOn[machine]!.push(job));

  const unfinished = new Set(work.keys());
  for (let splits = 0; splits < 2 * work.length; splits++) {
    meter.spend(search.workPerTargets);
    const byRoom = [...unfinished].sort((a, b) => Number(room(a) - room(b)));
    const first = byRoom[0]!;
    if (room(first) >= 0n) break;
    const withRoom = byRoom.filter((machine) => room(machine) > 0n);
    const second = withRoom.at(-1 - (round % withRoom.length));
    if (second === undefined) break;

    // Speeds in proportion to the work that each should get make that split the optimum.
    const total = work[first]! + work[second]!;
    const secondShare = room(first) + room(second) >= 0n ? bound[second]! : total - bound[first]!;
    const model = modelFor(search.model.objective, [max(1n, bound[first]!), max(1n, secondShare)]);
    const pair = [...jobsOn[first]!, ...jobsOn[second]!];
    const sizes = pair.map((job) => jobs.sizes[job]!);
    meter.spend(WORK_PER_JOB * (20 + pair.length));
    let workLeft = effort + WORK_PER_JOB * pair.length;
    const split = solveTwo(model, sizes, {
      enoughGap: 0,
      spend(units) {
        if ((workLeft -= units) < 0) throw new OutOfBudget();
        meter.spend(units);
      },
    });
    [first, second].forEach((machine, side) => {
      work[machine] = split.work[side]!;
      jobsOn[machine] = pair.filter((_, i) => split.assignment[i] === side);
      for (const job of jobsOn[machine]) assignment[job] = machine;
    });
    if (room(first) <= 0n) unfinished.delete(first);
    yield;
  }
  search.offer(assignment);
  yield;
}
