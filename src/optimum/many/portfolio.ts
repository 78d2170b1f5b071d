// Chooses which methods run on a list of jobs, and what share of the budget each one gets. The methods are in four
// folders:
// - bounds/ proves bounds, by simple arguments or by exhaustive search;
// - heuristics/ finds good schedules, and proves nothing;
// - patterns/ lists the sets of jobs that could share a machine, and combines them into a schedule;
// - column-generation/ uses linear programming both to prove bounds and to find schedules.
//
// interleaving.ts runs the chosen methods side by side, and explains `share` and `initialCharge`.
import { firstIndex } from '../first-index.js';
import { boundByCounting } from './bounds/counting.js';
import { boundByGrid } from './bounds/grid.js';
import { branchOnLargestJobs } from './bounds/branch-and-bound.js';
import { MAX_SUBSET_JOBS, solveBySubsetDp } from './bounds/subset-dp.js';
import { boundByVolume } from './bounds/volume.js';
import { iterativeWeakening, MAX_WEAKENING_JOBS } from './patterns/iterative-weakening.js';
import { withSmallJobsAsPieces } from './column-generation/equal-pieces.js';
import { ColumnGeneration } from './column-generation/column-generation.js';
import { fillMachineByMachine } from './heuristics/machine-by-machine.js';
import { localSearch } from './heuristics/local-search.js';
import type { SearchState } from './search-state.js';
import type { Strategy, Steps } from './interleaving.js';

/** The linear program (LP) takes up to this many jobs per machine. Raising it makes each LP solve slower. */
const MAX_LP_JOBS_PER_MACHINE = 12;
/** The LP takes up to this many distinct job sizes. Its memory and its time per pivot grow with the square of this. */
const MAX_LP_SIZES = 500;

export function portfolioFor(search: SearchState): Strategy[] {
  const { count } = search.jobs;
  const perMachine = count / search.model.speeds.length;
  const strategies: Strategy[] = [
    { steps: simpleBounds(search), share: 8 },
    { steps: localSearch(search), share: 1 },
    { steps: branchOnLargestJobs(search), share: count <= 24 ? 2 : 0.2 },
  ];
  if (count <= MAX_SUBSET_JOBS) {
    return [...strategies, { steps: solveBySubsetDp(search), share: 2, initialCharge: 100 << count }];
  }
  if (count <= MAX_WEAKENING_JOBS)
    strategies.push({ steps: iterativeWeakening(search), share: 4, initialCharge: 4e5 });
  if (perMachine > 8) strategies.push({ steps: fillMachineByMachine(search), share: 1, initialCharge: 2e6 });
  const lpShare = count > MAX_WEAKENING_JOBS && perMachine < 4 ? 5 : 2;
  return [...strategies, { steps: runColumnGeneration(search), share: lpShare, initialCharge: 5e5 }];
}

/** Runs column generation on all the jobs if the LP can take them, and otherwise on the large jobs. */
function* runColumnGeneration(search: SearchState): Steps {
  const { model, jobs, bound } = search;
  const maxJobs = MAX_LP_JOBS_PER_MACHINE * model.speeds.length;
  if (jobs.count < maxJobs && new Set(jobs.sizes).size <= MAX_LP_SIZES) {
    return yield* new ColumnGeneration(search).run();
  }

  // A job is small if it is under an eighth of the slowest machine's target.
  const isSmall = (job: number): boolean => 8n * jobs.sizes[job]! < bound.at(-1)!;
  const largeCount = firstIndex(0, Math.min(jobs.count, maxJobs, MAX_LP_SIZES), isSmall);
  // If the other jobs make up over half of the total, they can fill the gaps between the large ones, and the LP would
  // prove no more than the simple bounds do.
  if (2n * jobs.sumOfLargest(largeCount) < jobs.total) return;
  // Leaving jobs out makes capacities easier to meet, so a refutation still holds. It makes demands harder to meet,
  // so for max-min the other jobs are replaced by equal pieces.
  yield* model.objective === 'min-max'
    ? new ColumnGeneration(search, jobs.sizes.slice(0, largeCount)).run()
    : new ColumnGeneration(search, withSmallJobsAsPieces(search, largeCount)).raiseBound(1 / 1024);
}

function* simpleBounds(search: SearchState): Steps {
  yield* boundByVolume(search);
  yield* boundByCounting(search);
  if (search.jobs.count > MAX_SUBSET_JOBS) yield* boundByGrid(search);
}
