// The volume bound proves that an objective value cannot be reached. The value gives each machine a target (see
// ../targets.ts): the most work that it may get for min-max, and the least for max-min. The bound compares totals, as
// if all but the largest jobs could be cut into pieces. The k largest jobs occupy at most k machines, so for every k:
// - min-max: the k largest jobs must fit in the total capacity of the k fastest machines, and so must all jobs that
//   are too large for machine k + 1;
// - max-min: the jobs other than the k largest must cover the total demand of all but the k fastest machines.
//
// For example, with jobs 100, 3, 3, 2, 1 on three equal machines, two machines share at most 9, so the minimum load
// is at most 4.
import { firstIndex } from '../../first-index.js';
import { inOneStep, bisect } from '../choosing-targets.js';
import type { SearchState } from '../search-state.js';
import type { Targets } from '../targets.js';
import type { Steps } from '../interleaving.js';

/** Bisects on the objective value. Each test is so quick that it takes one of the steps between which methods take turns. */
export function boundByVolume(search: SearchState): Steps {
  return bisect(
    search,
    inOneStep((targets) => lacksVolume(search, targets)),
  );
}

/** The jobs are sorted largest first, and the targets are those of the machines from fastest to slowest. */
function lacksVolume({ model, jobs }: SearchState, targets: Targets): boolean {
  const { sizes, count, total } = jobs;
  let volume = 0n;
  if (model.objective === 'min-max') {
    // When machine k is examined, `volume` is the total capacity of the k machines before it.
    for (const [k, capacity] of targets.entries()) {
      const tooLargeCount = firstIndex(0, count, (job) => sizes[job]! <= capacity);
      if (jobs.sumOfLargest(Math.max(Math.min(k, count), tooLargeCount)) > volume) return true;
      volume += capacity;
    }
    return total > volume;
  }
  // Here `volume` is the total demand of machine k and all slower machines.
  for (let k = targets.length - 1; k >= 0; k--) {
    volume += targets[k]!;
    if (total - jobs.sumOfLargest(Math.min(k, count)) < volume) return true;
  }
  return false;
}
