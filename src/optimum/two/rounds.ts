// Decides which methods the two-machine solver runs in each round, and how much each may do.
//
// No one method suits every list, so all of them take turns, with limits that grow from round to round. A round has
// three steps, and stops as soon as the best schedule is proved optimal:
// - On a long list, look for a better schedule. Pick some of the jobs (a core), reduce them to a few dozen items by
//   differencing, and search those items with the sweep, a meet-in-the-middle search. This proves nothing.
// - Run branch and bound for a limited number of steps.
// - Run a complete method, one that covers every subset and so proves the optimum, if the round can afford it.
//
// A round's limits are counted in effort, where one unit is the cost of listing one sum in the sweep. They do not
// depend on the clock, so a search that finishes gives the same schedule on every run.
import type { Budget } from '../budget.js';
import { bitsetCost, searchBitset } from './methods/bitset.js';
import { branchAndBound } from './methods/branch-and-bound.js';
import { bundleEqualJobs } from './methods/bundling.js';
import { type Core, exchangeCore, fixedCountCore, scatteredCore, spreadCore } from './methods/cores.js';
import { reduceByDifferencing } from './methods/differencing.js';
import { MAX_SORTED_HALVES_ITEMS, searchSortedHalves } from './methods/sorted-halves.js';
import { markSearchComplete } from './search-state.js';
import type { SortedProblem } from './sorted-problem.js';
import { MAX_SWEEP_ITEMS, sweep } from './sweep/sweep.js';

interface Round {
  /** The maximum number of jobs in a core. */
  coreSize: number;
  /** How many items differencing leaves for the sweep. Two more items double the cost of a full sweep. */
  sweepItems: number;
  /** The effort that each method may spend. */
  effort: number;
}

/** Raising a limit lets that round solve harder lists, and delays the methods and rounds that come after it. */
const ROUNDS: Round[] = [
  { coreSize: 2 ** 7, sweepItems: 14, effort: 2 ** 12 },
  { coreSize: 2 ** 9, sweepItems: 24, effort: 2 ** 15 },
  { coreSize: 2 ** 12, sweepItems: 36, effort: 2 ** 19 },
  { coreSize: 2 ** 14, sweepItems: 52, effort: 2 ** 22 },
  { coreSize: 2 ** 16, sweepItems: 62, effort: 2 ** 24 },
];

/** After the listed rounds, the effort keeps doubling, and the item count cycles so that the sweeps differ. */
function roundAt(index: number): Round {
  return ROUNDS[index] ?? { coreSize: 2 ** 17, sweepItems: 66 + 2 * (index % 4), effort: 2 ** (21 + index) };
}

/**
 * A list with at most this many items more than `sweepItems` is swept whole. Six more items cost eight times as much,
 * which is worth paying for a proof. Raising it starts that unlimited sweep in an earlier round.
 */
const EXTRA_ITEMS_FOR_PROOF = 6;

/**
 * The maximum number of items in a sweep around the best schedule so far. Such a local search helps only where
 * differencing is stuck, so it is kept cheap. Raising it searches more neighbours, and slows the later rounds.
 */
const MAX_LOCAL_SEARCH_ITEMS = 32;

/** The effort of one step of branch and bound. Raising it gives that method fewer steps in each round. */
const EFFORT_PER_BRANCH = 64;
/** The effort of one word operation of the bitset method. Raising it puts that method off to a later round. */
const EFFORT_PER_BITSET_WORD = 1 / 8;

// Work units (see budget.ts) charged for each job in a pass over the list, and for each job of a core that is
// differenced. Raising either uses up a work budget sooner.
const WORK_PER_JOB = 100;
const WORK_PER_CORE_JOB = 700;

/** Runs round number `index`, counted from 0. */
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

/** Runs a method that proves the optimum, if the list is small enough for this round. */
function runCompleteMethod(problem: SortedProblem, { sweepItems, effort }: Round, budget: Budget): void {
  budget.spend(WORK_PER_JOB * problem.count);
  const bundled = bundleEqualJobs(problem);
  const { sizes, state } = bundled;
  if (bitsetCost(bundled) * EFFORT_PER_BITSET_WORD <= effort) return searchBitset(bundled, budget);
  if (sizes.length > Math.min(sweepItems + EXTRA_ITEMS_FOR_PROOF, MAX_SWEEP_ITEMS)) return;
  // The sweep rounds sizes to doubles. If near-ties keep it from finishing, fall back on the search in bigints.
  if (sweep(bundled, Infinity, budget)) markSearchComplete(state);
  else if (!state.isSolved && sizes.length <= MAX_SORTED_HALVES_ITEMS) searchSortedHalves(bundled, budget);
}
