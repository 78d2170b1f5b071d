// A dynamic program over all subsets of the jobs, for short lists. It always decides whether targets (see
// ../targets.ts) can be met, in about n · 2^n steps for n jobs, whatever the speeds and the sizes are.
//
// The machines are filled one after another, and the jobs are added in every possible order. A subset of the jobs is
// a bit mask. Its state is the machine being filled and the jobs on that machine. Only the best state of each subset
// is kept: for capacities the one that has advanced the least, and for demands the one that has advanced the
// furthest.
import { bisect, inOneStep } from '../choosing-targets.js';
import type { SearchState } from '../search-state.js';
import type { Targets } from '../targets.js';
import type { Steps } from '../interleaving.js';

/** The longest list, in jobs, that the method is used for. Each job more doubles its time and memory. */
export const MAX_SUBSET_JOBS = 14;

export function* solveBySubsetDp(search: SearchState): Steps {
  const sums = [0n];
  search.meter.spend(search.workPerJob << search.jobs.count);
  for (const size of search.jobs.sizes) sums.push(...sums.map((sum) => sum + size));
  yield* bisect(
    search,
    inOneStep((targets) => !fillInOrder(search, sums, targets)),
  );
}

/**
 * Returns whether the targets can be met, and offers the schedule if so. `sums[mask]` is the total size of a subset.
 */
function fillInOrder(search: SearchState, sums: readonly bigint[], targets: Targets): boolean {
  const { count } = search.jobs;
  const isMinMax = search.model.objective === 'min-max';
  search.meter.spend(12 * count * sums.length);
  // For each subset: the machine being filled (−1 if the subset has not been reached), the mask of the jobs on that
  // machine, and the job that was placed last.
  const machineAt = new Int16Array(sums.length).fill(-1, 1);
  const heldAt = new Int32Array(sums.length);
  const lastAt = new Uint8Array(sums.length);

  for (let placed = 0; placed < sums.length; placed++) {
    if (machineAt[placed]! < 0) continue;
    for (let job = 0, bit = 1; job < count; job++, bit *= 2) {
      if (placed & bit) continue;
      let machine = machineAt[placed]!;
      let held = heldAt[placed]! | bit;
      if (isMinMax && sums[held]! > targets[machine]!) {
        held = bit;
        if (++machine === targets.length || sums[held]! > targets[machine]!) continue;
      } else if (!isMinMax && machine < targets.length && sums[held]! >= targets[machine]!) {
        held = 0;
        machine++;
      }
      const next = placed | bit;
      const known = machineAt[next]!;
      const isFurther = machine === known ? sums[held]! > sums[heldAt[next]!]! : machine > known;
      if (known >= 0 && isFurther === isMinMax) continue;
      machineAt[next] = machine;
      heldAt[next] = held;
      lastAt[next] = job;
    }
  }

  const all = sums.length - 1;
  if (isMinMax ? machineAt[all]! < 0 : machineAt[all]! < targets.length) return false;
  // Walk back from the full set, one job at a time, to recover the schedule.
  const assignment = new Uint8Array(count);
  for (let placed = all; placed > 0; placed ^= 1 << lastAt[placed]!) {
    const before = placed ^ (1 << lastAt[placed]!);
    assignment[lastAt[placed]!] = Math.min(targets.length - 1, machineAt[isMinMax ? placed : before]!);
  }
  search.offer(assignment);
  return true;
}
