import { max, sum } from '../../../scheduling/integers.js';
import { bisect } from '../choosing-targets.js';
import type { SearchState } from '../search-state.js';
import type { Targets } from '../targets.js';
import type { Steps } from '../interleaving.js';

const MAX_BRANCHED_JOBS = 400;

/** Completing a placement takes a pass over all jobs, which a longer list does not repay. */
const MAX_JOBS_TO_COMPLETE = 30_000;

/**
 * Branch and bound on ever more of the largest jobs, with the others taken as sand that fills any gap.
 * It settles lists in which a few large jobs decide the value, however many small ones there are.
 */
export function* branchOnLargestJobs(search: SearchState): Steps {
  const maxCount = Math.min(search.jobs.count, MAX_BRANCHED_JOBS);
  for (let count = 0; count < maxCount && !search.isFinished;) {
    count = Math.min(maxCount, count + 4 + (count >> 1));
    yield* bisect(search, (targets) => cannotPlace(search, targets, count));
  }
}

/**
 * Capacities allow no overflow. Demands allow as much in all as the jobs have to spare, since
 * any more leaves some machine short.
 */
export function* cannotPlace(search: SearchState, targets: Targets, count: number): Steps<boolean> {
  const { model, jobs, meter } = search;
  const rooms = [...targets];
  const placed = new Uint8Array(count);
  const isMinMax = model.objective === 'min-max';
  const smallest = jobs.sizes[count - 1]!;
  let nodes = 0;

  /** `spare` is the overflow that is still allowed, and `idle` the room that may still stay empty. */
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

/** One machine of each room that is worth trying: the snuggest fit first, and then the least overflow. */
function machinesToTry(rooms: readonly bigint[], size: bigint, allowedOverflow: bigint): number[] {
  // Whatever else would fill an exact fit can trade places with the job.
  const exact = rooms.indexOf(size);
  if (exact >= 0) return [exact];
  const minRoom = size - allowedOverflow;
  const machines: number[] = [];
  for (let machine = 0; machine < rooms.length; machine++)
    if (rooms[machine]! >= minRoom) machines.push(machine);
  machines.sort((a, b) => {
    const [first, second] = [rooms[a]!, rooms[b]!];
    if (first === second) return 0;
    return first < second === (first > size && second > size) ? -1 : 1;
  });
  return machines.filter((machine, i) => i === 0 || rooms[machine] !== rooms[machines[i - 1]!]);
}
