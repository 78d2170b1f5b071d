import type { Budget } from '../budget.js';
import { markSearchComplete } from './search-state.js';
import { bitsetCost, searchBitset } from './methods/bitset.js';
import { branchAndBound } from './methods/branch-and-bound.js';
import { bundleEqualJobs } from './methods/bundling.js';
import { type Core, fixedCountCore, exchangeCore, scatteredCore, spreadCore } from './methods/cores.js';
import { reduceByDifferencing } from './methods/differencing.js';
import { MAX_SORTED_HALVES_ITEMS, searchSortedHalves } from './methods/sorted-halves.js';
import type { SortedProblem } from './sorted-problem.js';
import { MAX_SWEEP_ITEMS, sweep } from './sweep/sweep.js';

interface Round {
  /** How many jobs differencing starts from. */
  coreSize: number;
  /** How many numbers it leaves for the sweep. */
  sweepItems: number;
  /** What one method may spend, counted in sums listed by the sweep. */
  effort: number;
}

/** Rounds are measured in work, not time, so a solve that finishes gives the same answer on every run. */
const ROUNDS: Round[] = [
  { coreSize: 2 ** 7, sweepItems: 14, effort: 2 ** 12 },
  { coreSize: 2 ** 9, sweepItems: 24, effort: 2 ** 15 },
  { coreSize: 2 ** 12, sweepItems: 36, effort: 2 ** 19 },
  { coreSize: 2 ** 14, sweepItems: 52, effort: 2 ** 22 },
  { coreSize: 2 ** 16, sweepItems: 62, effort: 2 ** 24 },
];

function roundAt(index: number): Round {
  return ROUNDS[index] ?? { coreSize: 2 ** 17, sweepItems: 66 + 2 * (index % 4), effort: 2 ** (21 + index) };
}

/** A sweep of everything costs eight times more at this many items over `keep`, and is worth it: it proves. */
const EXTRA_ITEMS_FOR_PROOF = 6;

/** Searches around the best schedule only help where differencing is stuck, so they stay cheap. */
const MAX_LOCAL_SEARCH_ITEMS = 32;

const EFFORT_PER_BRANCH = 64;
const EFFORT_PER_BITSET_WORD = 1 / 8;
const WORK_PER_JOB = 100;
const WORK_PER_CORE_JOB = 700;

/** Gives each method its turn. Every round has a larger budget than the one before. */
export function runRound(problem: SortedProblem, index: number, budget: Budget): void {
  const round = roundAt(index);
  const { coreSize, sweepItems, effort } = round;
  const localSearchItems = Math.min(sweepItems, MAX_LOCAL_SEARCH_ITEMS);
  const searchCore = (chooseCore: () => Core | null, itemCount: number): void => {
    if (problem.state.isSolved) return;
    budget.spend(WORK_PER_JOB * problem.count + WORK_PER_CORE_JOB * Math.min(coreSize, problem.count));
    const core = chooseCore();
    if (core) sweep(reduceByDifferencing(problem, core, itemCount), effort, budget);
  };

  if (problem.count > sweepItems + EXTRA_ITEMS_FOR_PROOF) {
    searchCore(() => fixedCountCore(problem, coreSize), sweepItems);
    searchCore(() => spreadCore(problem, coreSize), sweepItems);
    searchCore(() => scatteredCore(problem, localSearchItems, index), localSearchItems);
    searchCore(() => exchangeCore(problem, coreSize), localSearchItems);
  }
  if (!problem.state.isSolved) branchAndBound(problem, effort / EFFORT_PER_BRANCH, budget);
  if (!problem.state.isSolved) runCompleteMethod(problem, round, budget);
}

/** Runs a complete method, if the round can afford one. */
function runCompleteMethod(problem: SortedProblem, { sweepItems, effort }: Round, budget: Budget): void {
  budget.spend(WORK_PER_JOB * problem.count);
  const bundled = bundleEqualJobs(problem);
  const { sizes, state } = bundled;
  if (bitsetCost(bundled) * EFFORT_PER_BITSET_WORD <= effort) return searchBitset(bundled, budget);
  if (sizes.length > Math.min(sweepItems + EXTRA_ITEMS_FOR_PROOF, MAX_SWEEP_ITEMS)) return;
  if (sweep(bundled, Infinity, budget)) markSearchComplete(state);
  else if (!state.isSolved && sizes.length <= MAX_SORTED_HALVES_ITEMS) searchSortedHalves(bundled, budget);
}
