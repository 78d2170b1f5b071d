import { max } from '../../../scheduling/integers.js';
import { modelFor } from '../../../scheduling/model.js';
import { OutOfBudget } from '../../budget.js';
import { solveTwo } from '../../two/solve-two.js';
import type { Search } from '../search-state.js';
import { signOf } from '../targets.js';
import type { Steps } from '../interleaving.js';

const FIRST_EFFORT = 300_000;
const WORK_PER_JOB = 1500;

/**
 * Brings one machine after another exactly to its target at the bound, by trading with a partner through
 * the two-machine solver. Where machines hold many jobs, that reaches the bound at any width of number.
 */
export function* peel(search: Search): Steps {
  for (let effort = FIRST_EFFORT, round = 0; !search.isOver; effort *= 2, round++) {
    yield* peelAll(search, effort, round);
  }
}

function* peelAll(search: Search, effort: number, round: number): Steps {
  const { jobs, meter, bound } = search;
  const sign = BigInt(signOf(search.model));
  const assignment = search.best.assignment.slice();
  const work = [...search.best.work];
  const room = (machine: number): bigint => sign * (bound[machine]! - work[machine]!);
  const jobsOn = work.map((): number[] => []);
  meter.spend(20 * jobs.count);
  assignment.forEach((machine, job) => jobsOn[machine]!.push(job));

  const waiting = new Set(work.keys());
  for (let trades = 0; trades < 2 * work.length; trades++) {
    meter.spend(search.workPerTargets);
    const byRoom = [...waiting].sort((a, b) => Number(room(a) - room(b)));
    const first = byRoom[0]!;
    if (room(first) >= 0n) break;
    const roomy = byRoom.filter((machine) => room(machine) > 0n);
    const second = roomy.at(-1 - (round % roomy.length));
    if (second === undefined) break;

    // Speeds in proportion to the work that each should get make that split the optimum.
    const total = work[first]! + work[second]!;
    const rest = room(first) + room(second) >= 0n ? bound[second]! : total - bound[first]!;
    const model = modelFor(search.model.objective, [max(1n, bound[first]!), max(1n, rest)]);
    const pair = [...jobsOn[first]!, ...jobsOn[second]!];
    const sizes = pair.map((job) => jobs.sizes[job]!);
    meter.spend(WORK_PER_JOB * (20 + pair.length));
    let left = effort + WORK_PER_JOB * pair.length;
    const split = solveTwo(model, sizes, {
      enoughGap: 0,
      spend(units) {
        if ((left -= units) < 0) throw new OutOfBudget();
        meter.spend(units);
      },
    });
    [first, second].forEach((machine, side) => {
      work[machine] = split.work[side]!;
      jobsOn[machine] = pair.filter((_, i) => split.assignment[i] === side);
      for (const job of jobsOn[machine]) assignment[job] = machine;
    });
    if (room(first) <= 0n) waiting.delete(first);
    yield;
  }
  search.offer(assignment);
  yield;
}
