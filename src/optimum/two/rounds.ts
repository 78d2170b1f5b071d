import type { Budget } from '../budget.js';
import { exhaust } from './search-state.js';
import { bitsetCost, searchBitset } from './methods/bitset.js';
import { branchAndBound } from './methods/branch-and-bound.js';
import { bundleEqualJobs } from './methods/bundling.js';
import { type Core, countedCore, exchangeCore, scatteredCore, spreadCore } from './methods/cores.js';
import { difference } from './methods/differencing.js';
import { MAX_LISTED_ITEMS, searchSortedHalves } from './methods/sorted-halves.js';
import type { SortedProblem } from './sorted-problem.js';
import { MAX_SWEEP_ITEMS, sweep } from './sweep/sweep.js';

interface Round {
  /** How many jobs differencing starts from. */
  core: number;
  /** How many numbers it leaves for the sweep. */
  keep: number;
  /** What one method may spend, counted in sums listed by the sweep. */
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

function roundAt(index: number): Round {
  return ROUNDS[index] ?? { core: 2 ** 17, keep: 66 + 2 * (index % 4), effort: 2 ** (21 + index) };
}

/** A sweep of everything costs eight times more at this many items over `keep`, and is worth it: it proves. */
const WORTH_A_PROOF = 6;

/** Searches around the best schedule only help where differencing is stuck, so they stay cheap. */
const LOCAL_SEARCH_KEEP = 32;

const EFFORT_PER_BRANCH = 64;
const EFFORT_PER_BITSET_WORD = 1 / 8;
const WORK_PER_JOB = 100;
const WORK_PER_MEMBER = 700;

/** Gives each method its turn. Every round has a larger budget than the one before. */
export function runRound(problem: SortedProblem, index: number, budget: Budget): void {
  const round = roundAt(index);
  const { core, keep, effort } = round;
  const few = Math.min(keep, LOCAL_SEARCH_KEEP);
  const searchCore = (pick: () => Core | null, numbers: number): void => {
    if (problem.goal.settled) return;
    budget.spend(WORK_PER_JOB * problem.count + WORK_PER_MEMBER * Math.min(core, problem.count));
    const picked = pick();
    if (picked) sweep(difference(problem, picked, numbers), effort, budget);
  };

  if (problem.count > keep + WORTH_A_PROOF) {
    searchCore(() => countedCore(problem, core), keep);
    searchCore(() => spreadCore(problem, core), keep);
    searchCore(() => scatteredCore(problem, few, index), few);
    searchCore(() => exchangeCore(problem, core), few);
  }
  if (!problem.goal.settled) branchAndBound(problem, effort / EFFORT_PER_BRANCH, budget);
  if (!problem.goal.settled) searchEverything(problem, round, budget);
}

/** Runs a complete method, if the round can afford one. */
function searchEverything(problem: SortedProblem, { keep, effort }: Round, budget: Budget): void {
  budget.spend(WORK_PER_JOB * problem.count);
  const bundled = bundleEqualJobs(problem);
  const { sizes, goal } = bundled;
  if (bitsetCost(bundled) * EFFORT_PER_BITSET_WORD <= effort) return searchBitset(bundled, budget);
  if (sizes.length > Math.min(keep + WORTH_A_PROOF, MAX_SWEEP_ITEMS)) return;
  if (sweep(bundled, Infinity, budget)) exhaust(goal);
  else if (!goal.settled && sizes.length <= MAX_LISTED_ITEMS) searchSortedHalves(bundled, budget);
}
