// Branch and bound on the largest jobs. A depth-first search tries every useful way to place the n largest jobs, and
// treats the other jobs as a volume that can fill any gap. If no placement works, the targets (see ../targets.ts) are
// refuted. If one does, it is completed greedily and offered as a schedule.
//
// The search is repeated with a growing n. It solves short lists, and lists in which a few large jobs decide the
// optimum, however many small jobs there are.
import { max, sum } from '../../../scheduling/integers.js';
import { bisect } from '../choosing-targets.js';
import type { SearchState } from '../search-state.js';
import type { Targets } from '../targets.js';
import type { Steps } from '../interleaving.js';

/** The largest n, in jobs. Raising it allows deeper recursion, and searches that take exponentially longer. */
const MAX_BRANCHED_JOBS = 400;

/**
 * A placement is completed only for lists of up to this many jobs. Raising it spends a pass over all the jobs on
 * longer lists, where that does not pay off.
 */
const MAX_JOBS_TO_COMPLETE = 30_000;

export function* branchOnLargestJobs(search: SearchState): Steps {
  const maxCount = Math.min(search.jobs.count, MAX_BRANCHED_JOBS);
  for (let count = 0; count < maxCount && !search.isFinished;) {
    count = Math.min(maxCount, count + 4 + (count >> 1));
    yield* bisect(search, (targets) => cannotPlace(search, targets, count));
  }
}

/**
 * Returns true if the `count` largest jobs have no placement that is consistent with the targets.
 *
 * For min-max, no machine may overflow its capacity. For max-min, the machines may overflow their demands by at most
 * (total size − total demand) in all, since any more leaves some machine short.
 */
export function* cannotPlace(search: SearchState, targets: Targets, count: number): Steps<boolean> {
  const { model, jobs, meter } = search;
  // A machine's room is its target minus the jobs placed on it, and is never below zero.
  const rooms = [...targets];
  const placed = new Uint8Array(count);
  const isMinMax = model.objective === 'min-max';
  const smallest = jobs.sizes[count - 1]!;
  let nodes = 0;

  /**
   * Places `job` and the jobs after it, and returns whether that succeeded. `allowedOverflow` (for max-min) and
   * `allowedWaste` (for min-max) are what remains of the two allowances. Room is wasted if it is too small for any of
   * the `count` jobs.
   */
  function* place(job: number, allowedOverflow: bigint, allowedWaste: bigint): Steps<boolean> {
    if (job === count) return true;
    meter.spend(search.workPerJob * (8 + rooms.length));
    if (++nodes % 32 === 0) yield;
    const size = jobs.sizes[job]!;
    for (const machine of machinesToTry(rooms, size, allowedOverflow)) {
      const room = rooms[machine]!;
      const left = max(0n, room - size);
      const wasted = isMinMax && left < smallest ? left : 0n;
      if (wasted > allowedWaste) continue;
      placed[job] = machine;
      rooms[machine] = left;
      if (yield* place(job + 1, allowedOverflow - max(0n, size - room), allowedWaste - wasted)) return true;
      rooms[machine] = room;
    }
    return false;
  }

  const allowedOverflow = isMinMax ? 0n : jobs.total - sum(targets);
  const allowedWaste = isMinMax
    ? sum(targets.filter((room) => room >= smallest)) - jobs.sumOfLargest(count)
    : 0n;
  if (allowedOverflow < 0n || allowedWaste < 0n || !(yield* place(0, allowedOverflow, allowedWaste)))
    return true;
  if (jobs.count <= MAX_JOBS_TO_COMPLETE) search.offer(placed);
  return false;
}

/**
 * The machines on which to try a job, in order: those where it fits, tightest first, and then those that it
 * overflows, by the least first. Of several machines with equal room, only one is tried.
 */
function machinesToTry(rooms: readonly bigint[], size: bigint, allowedOverflow: bigint): number[] {
  // If the job fills a room exactly, no other choice is better: any jobs that went there instead could swap with it.
  const exact = rooms.indexOf(size);
  if (exact >= 0) return [exact];
  const minRoom = size - allowedOverflow;
  const machines: number[] = [];
  for (let machine = 0; machine < rooms.length; machine++)
    if (rooms[machine]! >= minRoom) machines.push(machine);
  machines.sort((a, b) => {
    const [first, second] = [rooms[a]!, rooms[b]!];
    if (first === second) return 0;
    const fitsBoth = first > size && second > size;
    if (fitsBoth) return first < second ? -1 : 1;
    return first > second ? -1 : 1;
  });
  return machines.filter((machine, i) => i === 0 || rooms[machine] !== rooms[machines[i - 1]!]);
}
