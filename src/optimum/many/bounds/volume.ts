import { firstIndex } from '../../first-index.js';
import { inOneStep, bisect } from '../choosing-targets.js';
import type { SearchState } from '../search-state.js';
import type { Targets } from '../targets.js';
import type { Steps } from '../interleaving.js';

/** Refutes targets by total sizes alone, as if all but the largest jobs could be cut at will. */
export function boundByVolume(search: SearchState): Steps {
  return bisect(
    search,
    inOneStep((targets) => lacksVolume(search, targets)),
  );
}

function lacksVolume({ model, jobs }: SearchState, targets: Targets): boolean {
  const { sizes, count, total } = jobs;
  let volume = 0n;
  if (model.objective === 'min-max') {
    // The k largest jobs use k machines at most, and a job that is too large for one needs a faster one.
    return targets.some((capacity, k) => {
      const tooLarge = firstIndex(0, count, (job) => sizes[job]! <= capacity);
      const isShort = jobs.sumOfLargest(Math.max(Math.min(k, count), tooLarge)) > volume;
      volume += capacity;
      return isShort || (k === targets.length - 1 && total > volume);
    });
  }
  // The k largest jobs serve k machines at most. The other jobs must meet the other demands.
  for (let k = targets.length - 1; k >= 0; k--) {
    volume += targets[k]!;
    if (total - jobs.sumOfLargest(Math.min(k, count)) < volume) return true;
  }
  return false;
}
