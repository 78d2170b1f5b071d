import { sum } from '../scheduling/integers.js';
import type { Rules } from '../scheduling/rules.js';
import { type Deadline, OutOfTime } from './deadline.js';
import { exhaust } from './goal.js';
import { Incumbent } from './incumbent.js';
import { bitsetCost, searchBitset } from './methods/bitset.js';
import { branchAndBound } from './methods/branching.js';
import { bundleEqualJobs } from './methods/bundling.js';
import { type Core, countedCore, exchangeCore, scatteredCore, spreadCore } from './methods/cores.js';
import { boundByCounting } from './methods/counting.js';
import { difference } from './methods/differencing.js';
import { fixLargeJobs } from './methods/fixing.js';
import { fillGreedily } from './methods/greedy.js';
import { boundByResidues } from './methods/residues.js';
import { MOST_LISTED_ITEMS, searchSortedHalves } from './methods/sorted-halves.js';
import { boundByRounding } from './methods/rounding.js';
import type { Solution } from './solution.js';
import { type SortedProblem, sortProblem } from './sorted-problem.js';
import { MOST_SWEEP_ITEMS, sweep } from './sweep/sweep.js';

interface Round {
  /** How many jobs differencing starts from. */
  core: number;
  /** How many numbers it leaves for the sweep. */
  keep: number;
  /** Roughly the machine operations that one method may spend. */
  effort: number;
}

/** Rounds are measured in work, not time, so a solve that finishes gives the same answer on every run. */
const ROUNDS: Round[] = [
  { core: 2 ** 7, keep: 14, effort: 2 ** 12 },
  { core: 2 ** 9, keep: 24, effort: 2 ** 15 },
  { core: 2 ** 12, keep: 36, effort: 2 ** 19 },
  { core: 2 ** 14, keep: 52, effort: 2 ** 22 },
  { core: 2 ** 16, keep: 62, effort: 2 ** 24 },
];

/** Searches around the best schedule only help where differencing is stuck, so they stay cheap. */
const LOCAL_SEARCH_KEEP = 32;

function roundAt(index: number): Round {
  return ROUNDS[index] ?? { core: 2 ** 17, keep: 66 + 2 * (index % 4), effort: 2 ** (21 + index) };
}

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

function search(whole: SortedProblem, interchangeable: boolean, deadline: Deadline): void {
  fillGreedily(whole);
  boundByCounting(whole);
  let problem = whole;
  for (let index = 0; !problem.goal.settled; index++) {
    // A better schedule can fix more jobs, and what is left can have a better bound.
    const reduced = fixLargeJobs(problem, interchangeable && index === 0);
    if (index === 0 || reduced !== problem) {
      boundByCounting(reduced);
      boundByResidues(reduced);
      boundByRounding(reduced);
    }
    problem = reduced;
    for (const step of stepsOf(problem, index, deadline)) if (!problem.goal.settled) step();
  }
}

function stepsOf(problem: SortedProblem, index: number, deadline: Deadline): (() => unknown)[] {
  const { core, keep, effort } = roundAt(index);
  const searchCore = (picked: Core | null, numbers: number): void => {
    deadline();
    if (picked) sweep(difference(problem, picked, numbers), effort, deadline);
  };
  const searchEverything = (): void => {
    const bundled = bundleEqualJobs(problem);
    const fitsSweep = bundled.sizes.length <= Math.min(keep + 6, MOST_SWEEP_ITEMS);
    if (bitsetCost(bundled) <= 8 * effort) searchBitset(bundled, deadline);
    else if (!fitsSweep) return;
    else if (sweep(bundled, Infinity, deadline)) exhaust(bundled.goal);
    else if (!bundled.goal.settled && bundled.sizes.length <= MOST_LISTED_ITEMS)
      searchSortedHalves(bundled, deadline);
  };
  const few = Math.min(keep, LOCAL_SEARCH_KEEP);
  const differencing = [
    () => searchCore(countedCore(problem, core), keep),
    () => searchCore(spreadCore(problem, core), keep),
    () => searchCore(scatteredCore(problem, few, index), few),
    () => searchCore(exchangeCore(problem, core), few),
  ];
  const branching = (): void => branchAndBound(problem, effort / 64, deadline);
  return problem.count <= keep + 6
    ? [branching, searchEverything]
    : [...differencing, branching, searchEverything];
}
