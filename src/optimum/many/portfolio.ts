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

const MAX_LP_JOBS_PER_MACHINE = 12;
const MAX_LP_SIZES = 500;

/** Which methods suit a list, and how they share the work. */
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

/** On all jobs if the linear program can take them, and otherwise on the large ones. */
function* runColumnGeneration(search: SearchState): Steps {
  const { model, jobs, bound } = search;
  const maxJobs = MAX_LP_JOBS_PER_MACHINE * model.speeds.length;
  if (jobs.count < maxJobs && new Set(jobs.sizes).size <= MAX_LP_SIZES) {
    return yield* new ColumnGeneration(search).run();
  }

  const isSmall = (job: number): boolean => 8n * jobs.sizes[job]! < bound.at(-1)!;
  const largeCount = firstIndex(0, Math.min(jobs.count, maxJobs, MAX_LP_SIZES), isSmall);
  // With much sand to fill the gaps, the large jobs prove no more than the simple bounds.
  if (2n * jobs.sumOfLargest(largeCount) < jobs.total) return;
  yield* model.objective === 'min-max'
    ? new ColumnGeneration(search, jobs.sizes.slice(0, largeCount)).run()
    : new ColumnGeneration(search, withSmallJobsAsPieces(search, largeCount)).raiseBound(1 / 1024);
}

function* simpleBounds(search: SearchState): Steps {
  yield* boundByVolume(search);
  yield* boundByCounting(search);
  if (search.jobs.count > MAX_SUBSET_JOBS) yield* boundByGrid(search);
}
