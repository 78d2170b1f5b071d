import type { Solution } from '../../scheduling/bounded-schedule.js';
import { sum } from '../../scheduling/integers.js';
import { machineOf, twoMachines } from '../../scheduling/paper/two-machines.js';
import { gapBetween, type SchedulingModel, type Work } from '../../scheduling/model.js';
import { type Budget, OutOfBudget, untilSpent } from '../budget.js';
import { longestFirst } from '../longest-first.js';
import { Incumbent } from './incumbent.js';
import { boundByCounting } from './methods/counting.js';
import { fixLargeJobs } from './methods/fixing.js';
import { fillGreedily } from './methods/greedy.js';
import { boundByResidues } from './methods/residues.js';
import { boundByRounding } from './methods/rounding.js';
import { runRound } from './rounds.js';
import { type SortedProblem, sortProblem } from './sorted-problem.js';

const WORK_PER_JOB = 200;

/** On two machines a schedule is a subset: the jobs of the slow one. */
export function solveTwo(model: SchedulingModel, sizes: readonly bigint[], budget: Budget): Solution {
  const two = twoMachines(model);
  const total = sum(sizes);
  const incumbent = new Incumbent(two, total, sizes.length);
  const [slow, fast] = [machineOf(model, 'slow'), machineOf(model, 'fast')];
  const split = (slowWork: bigint): Work => [total, total].with(slow, slowWork).with(fast, total - slowWork);
  const gap = (): number => gapBetween(model, split(incumbent.slowWork), split(incumbent.target));

  const problem = sortProblem(sizes, incumbent);
  untilSpent(() =>
    search(problem, two.ticksPerUnit.slow === two.ticksPerUnit.fast, stopAtEnoughGap(budget, gap)),
  );
  if (!incumbent.isSolved) offerLongestFirst(model, problem);
  const assignment = incumbent.subset().map((onSlow) => (onSlow ? slow : fast));
  return { work: split(incumbent.slowWork), bound: split(incumbent.target), assignment };
}

function stopAtEnoughGap(budget: Budget, gap: () => number): Budget {
  if (budget.enoughGap === 0) return budget;
  return {
    enoughGap: budget.enoughGap,
    spend(units) {
      if (gap() <= budget.enoughGap) throw new OutOfBudget();
      budget.spend(units);
    },
  };
}

/** The floor under a search that was cut short. */
function offerLongestFirst(model: SchedulingModel, { sizes, state }: SortedProblem): void {
  const slow = machineOf(model, 'slow');
  for (const { work, assignment } of longestFirst(model, sizes)) {
    state.offer(work[slow]!, () => assignment.map((machine) => Number(machine === slow)));
  }
}

function search(whole: SortedProblem, interchangeable: boolean, budget: Budget): void {
  fillGreedily(whole);
  boundByCounting(whole);
  let problem = whole;
  for (let index = 0; !problem.state.isSolved; index++) {
    budget.spend(WORK_PER_JOB * problem.count);
    // A better schedule can fix more jobs, and what is left can have a better bound.
    const reduced = fixLargeJobs(problem, interchangeable && index === 0);
    if (reduced !== problem) boundByCounting(reduced);
    if (index === 0 || reduced !== problem) {
      boundByResidues(reduced);
      boundByRounding(reduced);
    }
    problem = reduced;
    runRound(problem, index, budget);
  }
}
