import type { Solution } from '../../scheduling/enclosure.js';
import { sum } from '../../scheduling/integers.js';
import { machineOf, twoMachines } from '../../scheduling/paper/two-machines.js';
import type { Rules, Work } from '../../scheduling/rules.js';
import { type Deadline, OutOfTime } from '../deadline.js';
import { Incumbent } from './incumbent.js';
import { boundByCounting } from './methods/counting.js';
import { fixLargeJobs } from './methods/fixing.js';
import { fillGreedily } from './methods/greedy.js';
import { boundByResidues } from './methods/residues.js';
import { boundByRounding } from './methods/rounding.js';
import { runRound } from './rounds.js';
import { type SortedProblem, sortProblem } from './sorted-problem.js';

/** On two machines a schedule is a subset: the jobs of the slow one. */
export function solveTwo(rules: Rules, sizes: readonly bigint[], deadline: Deadline): Solution {
  const two = twoMachines(rules);
  const total = sum(sizes);
  const incumbent = new Incumbent(two, total, sizes.length);
  try {
    search(sortProblem(sizes, incumbent), two.pace.slow === two.pace.fast, deadline);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
  const [slow, fast] = [machineOf(rules, 'slow'), machineOf(rules, 'fast')];
  const split = (slowWork: bigint): Work => [total, total].with(slow, slowWork).with(fast, total - slowWork);
  const assignment = incumbent.subset().map((onSlow) => (onSlow ? slow : fast));
  return { work: split(incumbent.slowWork), bound: split(incumbent.aim), assignment };
}

function search(whole: SortedProblem, interchangeable: boolean, deadline: Deadline): void {
  fillGreedily(whole);
  boundByCounting(whole);
  let problem = whole;
  for (let index = 0; !problem.goal.settled; index++) {
    // A better schedule can fix more jobs, and what is left can have a better bound.
    const reduced = fixLargeJobs(problem, interchangeable && index === 0);
    if (reduced !== problem) boundByCounting(reduced);
    if (index === 0 || reduced !== problem) {
      boundByResidues(reduced);
      boundByRounding(reduced);
    }
    problem = reduced;
    runRound(problem, index, deadline);
  }
}
