import type { Enclosure, Solution } from '../scheduling/enclosure.js';
import { sum } from '../scheduling/integers.js';
import type { Rules } from '../scheduling/rules.js';
import { type Deadline, OutOfTime } from './deadline.js';
import { Incumbent } from './two/incumbent.js';
import { boundByCounting } from './two/methods/counting.js';
import { fixLargeJobs } from './two/methods/fixing.js';
import { fillGreedily } from './two/methods/greedy.js';
import { boundByResidues } from './two/methods/residues.js';
import { boundByRounding } from './two/methods/rounding.js';
import { runRound } from './two/rounds.js';
import { type SortedProblem, sortProblem } from './two/sorted-problem.js';

/** The best split of `sizes` that can be found before the deadline, and a proved bound. */
export function solve(rules: Rules, sizes: readonly bigint[], deadline: Deadline): Solution {
  const total = sum(sizes);
  const incumbent = new Incumbent(rules, total, sizes.length);
  try {
    search(sortProblem(sizes, incumbent), rules.pace.slow === rules.pace.fast, deadline);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
  return { total, slowWork: incumbent.slowWork, boundSlowWork: incumbent.aim, onSlow: incumbent.subset() };
}

/** A schedule that came from elsewhere, with the bound that needs no search: a perfect split. */
export function enclose(rules: Rules, total: bigint, slowWork: bigint): Enclosure {
  return { total, slowWork, boundSlowWork: new Incumbent(rules, total, 0).aim };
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
