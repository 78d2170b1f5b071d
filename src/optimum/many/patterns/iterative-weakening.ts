// Cached iterative weakening (Schreiber and Korf), an exact method for lists of a few dozen jobs.
//
// A machine's target is the work that it must stay within, or for max-min must reach (see ../targets.ts). The slack is
// the difference between the sum of the targets and the total size of the jobs. In a schedule that meets the targets,
// no machine can be further from its target than the slack. So the method lists only the subsets of jobs that come that
// near to a target (near-subsets.ts), and looks for a choice of them that uses every job once (exact-cover.ts).
//
// Tight targets have little slack and therefore few such subsets, so the method starts at the best objective value that
// has not been ruled out, and loosens ("weakens") the targets gradually. The subsets are cached between tests. The
// method gives up only if they do not fit in memory.
import { max, min, sum } from '../../../scheduling/integers.js';
import { PackingInstance, type Pattern } from '../packing-instance.js';
import { loosenFromBound } from '../choosing-targets.js';
import type { SearchState } from '../search-state.js';
import type { Steps } from '../interleaving.js';
import { coverExactly } from './exact-cover.js';
import { NearSubsets, type Subset } from './near-subsets.js';

/** The longest list, in jobs, that the method is used for. Every two jobs more double the time to list subsets. */
export const MAX_WEAKENING_JOBS = 60;
/** The number of subsets cached for all speeds together. Raising it lets looser targets be tested, in more memory. */
const MAX_SUBSETS = 200_000;
/** A listing aims for at least this many subsets. Raising it makes listings larger and less frequent. */
const MIN_CACHED_SUBSETS = 250;
/** Estimates of the nanoseconds that each subset costs, which are charged to the search's budget. */
const WORK_TO_FILTER_SUBSET = 8;
const WORK_TO_MAKE_PATTERN = 200;

/** All the subsets whose rounded sums lie in [low, high]. */
interface CachedWindow {
  low: number;
  high: number;
  subsets: Subset[];
}

export function* iterativeWeakening(search: SearchState): Steps {
  const { model, jobs, meter } = search;
  const near = new NearSubsets(jobs, search.bound[0]!, meter);
  const windows = new Map<bigint, CachedWindow>();
  const maxSubsets = Math.floor(MAX_SUBSETS / new Set(model.speeds).size);

  /**
   * Returns the subsets with sums in [low, high], or null if there are too many. There is one cached window for each
   * speed. Listing costs about the same for any narrow window, so a new window gets a margin that serves later tests.
   */
  function* subsetsFor(speed: bigint, low: number, high: number): Steps<Subset[] | null> {
    let window = windows.get(speed);
    if (!window || low < window.low || high > window.high) {
      const spacing = window ? (window.high - window.low + 1) / (window.subsets.length + 1) : near.spacing;
      const wanted = Math.min(
        maxSubsets / 2,
        Math.max(MIN_CACHED_SUBSETS, 4 * (window?.subsets.length ?? 0)),
      );
      const margin = Math.floor(Math.max(0, wanted * spacing - (high - low)) / 2);
      const wide = yield* near.between(Math.max(0, low - margin), high + margin, maxSubsets);
      const subsets = wide ?? (margin > 0 ? yield* near.between(low, high, maxSubsets) : null);
      if (!subsets) return null;
      window = wide ? { low: low - margin, high: high + margin, subsets } : { low, high, subsets };
      windows.set(speed, window);
    }
    meter.spend(WORK_TO_FILTER_SUBSET * window.subsets.length);
    return window.subsets.filter((subset) => subset.sum >= low && subset.sum <= high);
  }

  // The test returns true only if it proves the targets impossible, and false if it finds a schedule or gives up.
  yield* loosenFromBound(search, function* (targets) {
    const instance = new PackingInstance(search, targets);
    const kindOfJob = jobs.sizes.map((_, job) => instance.kindOf(job));
    // This is the slack, with a minus sign for min-max, where the targets add up to more than the jobs.
    const excess = jobs.total - sum(targets);
    // Rounding takes less than one unit off each job, so a rounded sum is at most this much too low.
    const roundingError = near.unit > 1n ? jobs.count : 0;
    const patterns: Pattern[] = [];
    for (const [machine, target] of targets.entries()) {
      // Equal targets are adjacent, and share their patterns.
      if (target === targets[machine - 1]) continue;
      const low = Number(max(0n, min(target, target + excess)) / near.unit) - roundingError;
      const high = Number(min(jobs.total, max(target, target + excess)) / near.unit);
      const subsets = yield* subsetsFor(model.speeds[machine]!, low, high);
      if (!subsets) return false;
      meter.spend(WORK_TO_MAKE_PATTERN * subsets.length);
      const group = instance.groupOf(machine);
      for (const subset of subsets) {
        // A pattern describes one machine: the kinds (sizes) of its jobs, and then its group of equal machines.
        const pattern = [...subset.jobs.map((job) => kindOfJob[job]!), group];
        if (instance.fits(pattern)) patterns.push(pattern);
      }
    }
    const cover = yield* coverExactly(instance, patterns, instance.amounts, meter);
    if (cover) search.offer(instance.placementOf(cover));
    return cover === null;
  });
}
