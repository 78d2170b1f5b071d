// A heuristic that tries to reach the proved bound by finishing one machine at a time. It takes the machine that
// misses its target (see ../targets.ts) by the most, and a partner that has room to spare. The two-machine solver
// then splits their jobs again, so that the first machine gets as close to its target as possible. A machine that is
// exactly at its target, or still misses it, is then left alone.
//
// When machines hold many jobs, an exact split almost always exists, so this reaches the bound however many digits
// the sizes have. Each round starts from the best schedule, with other partners and twice the effort.
import { max } from '../../../scheduling/integers.js';
import { modelFor } from '../../../scheduling/model.js';
import { OutOfBudget } from '../../budget.js';
import { solveTwo } from '../../two/solve-two.js';
import type { SearchState } from '../search-state.js';
import { signOf } from '../targets.js';
import type { Steps } from '../interleaving.js';

/** The work units that one split may use in the first round. Raising it makes early rounds slower and more exact. */
const FIRST_EFFORT = 300_000;
/**
 * The work units per job that a split is charged for its setup, and is also allowed on top of the round's effort.
 * Raising it makes each split take more of the budget.
 */
const WORK_PER_JOB = 1500;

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
  // How far a machine is on the good side of its target. Negative room means that it misses the target.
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

    // The two-machine solver balances work in proportion to speed. So give it, as speeds, the work that each machine
    // should get. If the pair cannot meet both targets, the second machine takes the whole shortfall.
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
