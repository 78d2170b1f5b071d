// The volume bound refutes targets (see ../targets.ts) by comparing totals, as if all but the largest jobs could be
// cut into pieces. It rests on the fact that the k largest jobs occupy at most k machines. For every k:
// - min-max: the k largest jobs must fit in the total capacity of the k fastest machines, and so must all jobs that
//   are too large for the next machine;
// - max-min: the jobs other than the k largest must cover the total demand of all but the k fastest machines.
//
// For example, with jobs 100, 3, 3, 2, 1 on three equal machines, two machines share at most 9, so the minimum load
// is at most 4.
import { firstIndex } from '../../first-index.js';
import { inOneStep, bisect } from '../choosing-targets.js';
import type { SearchState } from '../search-state.js';
import type { Targets } from '../targets.js';
import type { Steps } from '../interleaving.js';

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
    // When machine k is examined, `volume` is the total capacity of the k machines before it.
    return targets.some((capacity, k) => {
      const tooLarge = firstIndex(0, count, (job) => sizes[job]! <= capacity);
      const isShort = jobs.sumOfLargest(Math.max(Math.min(k, count), tooLarge)) > volume;
      volume += capacity;
      return isShort || (k === targets.length - 1 && total > volume);
    });
  }
  // Here `volume` is the total demand of machine k and all slower machines.
  for (let k = targets.length - 1; k >= 0; k--) {
    volume += targets[k]!;
    if (total - jobs.sumOfLargest(Math.min(k, count)) < volume) return true;
  }
  return false;
}
