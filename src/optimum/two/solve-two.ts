// The exact solver for two machines.
//
// A schedule is fixed by the subset of jobs on the slow machine, and is better the nearer that subset's sum is to the
// perfect split, at which both machines end together. That makes this a subset-sum problem. The solver starts from a
// greedy schedule, then runs rounds of growing effort (rounds.ts). Before each round it removes the jobs whose
// machine is already decided, and tightens the bound. It stops when the schedule is proved optimal or the budget runs
// out, and in both cases returns the best schedule and the bound.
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

/** Work units (see budget.ts) charged for each job before a round. Raising it uses up a work budget sooner. */
const WORK_PER_JOB = 200;

export function solveTwo(model: SchedulingModel, sizes: readonly bigint[], budget: Budget): Solution {
  const two = twoMachines(model);
  const total = sum(sizes);
  const incumbent = new Incumbent(two, total, sizes.length);
  const [slow, fast] = [machineOf(model, 'slow'), machineOf(model, 'fast')];
  const split = (slowWork: bigint): Work =>
    slow === 0 ? [slowWork, total - slowWork] : [total - slowWork, slowWork];
  const gap = (): number => gapBetween(model, split(incumbent.slowWork), split(incumbent.target));

  const problem = sortProblem(sizes, incumbent);
  const hasEqualSpeeds = two.ticksPerUnit.slow === two.ticksPerUnit.fast;
  untilSpent(() => search(problem, hasEqualSpeeds, stopAtEnoughGap(budget, gap)));
  if (!incumbent.isSolved) offerLongestFirst(model, problem);
  const assignment = incumbent.subset().map((onSlow) => (onSlow ? slow : fast));
  return { work: split(incumbent.slowWork), bound: split(incumbent.target), assignment };
}

/** Wraps a budget so that it also runs out once the gap between schedule and bound is small enough. */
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

/** Makes sure that a search that was cut short is no worse than longest-first scheduling. */
function offerLongestFirst(model: SchedulingModel, { sizes, state }: SortedProblem): void {
  const slow = machineOf(model, 'slow');
  for (const { work, assignment } of longestFirst(model, sizes)) {
    state.offer(work[slow]!, () => assignment.map((machine) => Number(machine === slow)));
  }
}

function search(whole: SortedProblem, hasEqualSpeeds: boolean, budget: Budget): void {
  fillGreedily(whole);
  boundByCounting(whole);
  let problem = whole;
  for (let index = 0; !problem.state.isSolved; index++) {
    budget.spend(WORK_PER_JOB * problem.count);
    // A better schedule can decide the machine of more jobs, and the remaining jobs can then give a tighter bound.
    // The symmetry of equal machines may be used only once, so only the first round uses it.
    const reduced = fixLargeJobs(problem, hasEqualSpeeds && index === 0);
    if (reduced !== problem) boundByCounting(reduced);
    if (index === 0 || reduced !== problem) {
      boundByResidues(reduced);
      boundByRounding(reduced);
    }
    problem = reduced;
    runRound(problem, index, budget);
  }
}
