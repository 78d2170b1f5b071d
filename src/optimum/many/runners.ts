import { firstIndex } from '../first-index.js';
import { boundByCounting } from './bounds/counting.js';
import { boundByGrid } from './bounds/grid.js';
import { placeLargest } from './bounds/placing.js';
import { MOST_SUBSET_JOBS, searchSubsets } from './bounds/subsets.js';
import { boundByVolume } from './bounds/volume.js';
import { combineNearSubsets, MOST_NEAR_JOBS } from './fillings/weakening.js';
import { PriceSearch } from './prices/price-search.js';
import { peel } from './schedules/peeling.js';
import { resplit } from './schedules/resplitting.js';
import type { Search } from './search.js';
import type { Runner, Steps } from './turns.js';

const MOST_PRICED_PER_MACHINE = 12;
const MOST_PRICED_SIZES = 500;

/** Which methods suit a list, and how they share the work. */
export function runnersFor(search: Search): Runner[] {
  const { count } = search.jobs;
  const perMachine = count / search.rules.speeds.length;
  const runners: Runner[] = [
    { steps: simpleBounds(search), share: 8 },
    { steps: resplit(search), share: 1 },
    { steps: placeLargest(search), share: 0.2 },
  ];
  if (count <= MOST_SUBSET_JOBS) {
    return [...runners, { steps: searchSubsets(search), share: 2, handicap: 100 << count }];
  }
  if (count <= MOST_NEAR_JOBS) runners.push({ steps: combineNearSubsets(search), share: 4, handicap: 4e5 });
  if (perMachine > 8) runners.push({ steps: peel(search), share: 1, handicap: 2e6 });
  const priced = jobsToPrice(search);
  if (priced > 0) {
    const share = count > MOST_NEAR_JOBS && perMachine < 4 ? 5 : 2;
    runners.push({ steps: new PriceSearch(search, priced).run(), share, handicap: 5e5 });
  }
  return runners;
}

/** All jobs, if the linear program can take them. Otherwise the large ones, which bound the makespan. */
function jobsToPrice({ rules, jobs: { sizes, count }, bound }: Search): number {
  const most = MOST_PRICED_PER_MACHINE * rules.speeds.length;
  if (count < most && new Set(sizes).size <= MOST_PRICED_SIZES) return count;
  if (rules.objective === 'max-min') return 0;
  const isSmall = (job: number): boolean => 8n * sizes[job]! < bound.at(-1)!;
  return firstIndex(0, Math.min(count, most, MOST_PRICED_SIZES), isSmall);
}

function* simpleBounds(search: Search): Steps {
  yield* boundByVolume(search);
  yield* boundByCounting(search);
  if (search.jobs.count > MOST_SUBSET_JOBS) yield* boundByGrid(search);
}
