import { firstIndex } from '../first-index.js';
import { boundByCounting } from './bounds/counting.js';
import { boundByGrid } from './bounds/grid.js';
import { placeLargest } from './bounds/branch-and-bound.js';
import { MAX_SUBSET_JOBS, searchSubsets } from './bounds/subset-dp.js';
import { boundByVolume } from './bounds/volume.js';
import { combineNearSubsets, MAX_NEAR_JOBS } from './patterns/iterative-weakening.js';
import { withGrains } from './column-generation/equal-pieces.js';
import { PriceSearch } from './column-generation/column-generation.js';
import { peel } from './heuristics/machine-by-machine.js';
import { resplit } from './heuristics/local-search.js';
import type { Search } from './search-state.js';
import type { Runner, Steps } from './interleaving.js';

const MAX_PRICED_PER_MACHINE = 12;
const MAX_PRICED_SIZES = 500;

/** Which methods suit a list, and how they share the work. */
export function runnersFor(search: Search): Runner[] {
  const { count } = search.jobs;
  const perMachine = count / search.model.speeds.length;
  const runners: Runner[] = [
    { steps: simpleBounds(search), share: 8 },
    { steps: resplit(search), share: 1 },
    { steps: placeLargest(search), share: count <= 24 ? 2 : 0.2 },
  ];
  if (count <= MAX_SUBSET_JOBS) {
    return [...runners, { steps: searchSubsets(search), share: 2, handicap: 100 << count }];
  }
  if (count <= MAX_NEAR_JOBS) runners.push({ steps: combineNearSubsets(search), share: 4, handicap: 4e5 });
  if (perMachine > 8) runners.push({ steps: peel(search), share: 1, handicap: 2e6 });
  const priceShare = count > MAX_NEAR_JOBS && perMachine < 4 ? 5 : 2;
  return [...runners, { steps: searchByPrices(search), share: priceShare, handicap: 5e5 }];
}

/** On all jobs if the linear program can take them, and otherwise on the large ones. */
function* searchByPrices(search: Search): Steps {
  const { model, jobs, bound } = search;
  const most = MAX_PRICED_PER_MACHINE * model.speeds.length;
  if (jobs.count < most && new Set(jobs.sizes).size <= MAX_PRICED_SIZES) {
    return yield* new PriceSearch(search).run();
  }

  const isSmall = (job: number): boolean => 8n * jobs.sizes[job]! < bound.at(-1)!;
  const large = firstIndex(0, Math.min(jobs.count, most, MAX_PRICED_SIZES), isSmall);
  // With much sand to fill the gaps, the large jobs prove no more than the simple bounds.
  if (2n * jobs.sumOfLargest(large) < jobs.total) return;
  yield* model.objective === 'min-max'
    ? new PriceSearch(search, jobs.sizes.slice(0, large)).run()
    : new PriceSearch(search, withGrains(search, large)).raiseBound(1 / 1024);
}

function* simpleBounds(search: Search): Steps {
  yield* boundByVolume(search);
  yield* boundByCounting(search);
  if (search.jobs.count > MAX_SUBSET_JOBS) yield* boundByGrid(search);
}
