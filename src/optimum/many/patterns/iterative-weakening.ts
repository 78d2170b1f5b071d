import { max, min, sum } from '../../../scheduling/integers.js';
import { Decision, type Filling } from '../packing-instance.js';
import { weaken } from '../choosing-targets.js';
import type { Search } from '../search-state.js';
import type { Steps } from '../interleaving.js';
import { coverExactly } from './exact-cover.js';
import { NearSubsets, type Subset } from './near-subsets.js';

export const MAX_NEAR_JOBS = 60;
const MAX_SUBSETS = 200_000;
const FEW_SUBSETS = 250;

interface Window {
  low: number;
  high: number;
  subsets: Subset[];
}

/**
 * Cached iterative weakening (Schreiber and Korf), for few jobs. No machine can be further from its target
 * than all have to spare together, so only the subsets near a target matter. It is complete while they fit in memory.
 */
export function* combineNearSubsets(search: Search): Steps {
  const { model, jobs, meter } = search;
  const near = new NearSubsets(jobs, search.bound[0]!, meter);
  const windows = new Map<bigint, Window>();
  const most = Math.floor(MAX_SUBSETS / new Set(model.speeds).size);

  /** A listing costs the same for any narrow window, so it is made wide enough to serve later probes. */
  function* subsetsFor(speed: bigint, low: number, high: number): Steps<Subset[] | null> {
    let window = windows.get(speed);
    if (!window || low < window.low || high > window.high) {
      const spacing = window ? (window.high - window.low + 1) / (window.subsets.length + 1) : near.spacing;
      const wanted = Math.min(most / 2, Math.max(FEW_SUBSETS, 4 * (window?.subsets.length ?? 0)));
      const margin = Math.floor(Math.max(0, wanted * spacing - (high - low)) / 2);
      const wide = yield* near.between(Math.max(0, low - margin), high + margin, most);
      const subsets = wide ?? (margin > 0 ? yield* near.between(low, high, most) : null);
      if (!subsets) return null;
      window = wide ? { low: low - margin, high: high + margin, subsets } : { low, high, subsets };
      windows.set(speed, window);
    }
    meter.spend(8 * window.subsets.length);
    return window.subsets.filter((subset) => subset.sum >= low && subset.sum <= high);
  }

  yield* weaken(search, function* (targets) {
    const decision = new Decision(search, targets);
    const kinds = jobs.sizes.map((_, job) => decision.kindOf(job));
    const excess = jobs.total - sum(targets);
    const lost = near.unit > 1n ? jobs.count : 0;
    const fillings: Filling[] = [];
    for (const [machine, target] of targets.entries()) {
      if (target === targets[machine - 1]) continue;
      const low = Number(max(0n, min(target, target + excess)) / near.unit) - lost;
      const high = Number(min(jobs.total, max(target, target + excess)) / near.unit);
      const subsets = yield* subsetsFor(model.speeds[machine]!, low, high);
      if (!subsets) return false;
      meter.spend(200 * subsets.length);
      const group = decision.groupOf(machine);
      for (const subset of subsets) {
        const filling = [...subset.jobs.map((job) => kinds[job]!), group];
        if (decision.fits(filling)) fillings.push(filling);
      }
    }
    const cover = yield* coverExactly(decision, fillings, decision.amounts, meter);
    if (cover) search.offer(decision.placementOf(cover));
    return cover === null;
  });
}
