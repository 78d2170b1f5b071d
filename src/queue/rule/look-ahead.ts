// Plans the rest of the round, to find out which of the waiting jobs fall to the machine that is asking.
//
// The largest jobs are placed one by one, each on the machine that would finish it first. That is the LPT heuristic
// (longest processing time first) for machines of unequal speed. But a job that outgrows its estimate hurts most on a
// slow machine, so a faster one is preferred for as long as it has room. The remaining jobs are small, so they are
// treated as a liquid that fills all the machines to the same finishing time.
//
// The plan binds nobody. It is made afresh for each request, and only the asker's next lease is taken from it.
import type { QueueState } from '../queue-state.js';
import type { Forecast } from './forecast.js';

export interface LookAhead {
  /** The last job that was placed by itself. The small jobs follow it among the waiting ones. */
  lastPlaced: number | undefined;
  /** The placed jobs that fell to the asker, in order. */
  ownJobs: number[];
  /** The total size that falls to the asker, small jobs included. */
  share: number;
  /** The time until the round would end. */
  makespan: number;
}

/** How many jobs are placed one by one, for each machine and at most in all. Raising these slows each choice. */
const PLACED_PER_MACHINE = 6;
const MAX_PLACED = 512;

/**
 * A job's safest machine is the one that would finish it first if it were this many times as large. Real test files do
 * grow that much from one run to the next. Raising it keeps more jobs away from slow machines.
 */
const FEARED_GROWTH = 12;

/** The same, once that machine has no room left. Raising it overloads the fast machines more. */
const USUAL_GROWTH = 1.2;

export function lookAhead({ waiting }: QueueState, { machines, sizes, startupSize }: Forecast): LookAhead {
  // A machine that takes one job at a time pays the lease's cost for each, and one that takes them all pays it once.
  const costsPerJob = machines.map(({ maxJobs }) => startupSize / maxJobs);
  const ends = machines.map(({ freeIn, speed }, i) => freeIn + (startupSize - costsPerJob[i]!) / speed);
  const speeds = machines.map(({ speed }) => speed);
  const timeOn = (i: number, size: number): number => (size + costsPerJob[i]!) / speeds[i]!;
  const makespan = Math.max(...machines.map(({ lease, freeIn }) => (lease ? freeIn : 0)));
  const plan: LookAhead = { lastPlaced: undefined, ownJobs: [], share: 0, makespan };

  const placedCount = Math.min(waiting.count, PLACED_PER_MACHINE * machines.length, MAX_PLACED);
  const balancedEnd = commonEnd(waiting.size, ends, speeds);
  let remainingSize = waiting.size;
  for (let count = 0; count < placedCount; count++) {
    const job = (plan.lastPlaced = waiting.next(plan.lastPlaced)!);
    const size = sizes[job]!;
    const safest = firstToFinish(FEARED_GROWTH * size, ends, costsPerJob, speeds);
    const hasRoom = ends[safest]! + timeOn(safest, size) <= balancedEnd;
    const best = hasRoom ? safest : firstToFinish(USUAL_GROWTH * size, ends, costsPerJob, speeds);
    ends[best]! += timeOn(best, size);
    plan.makespan = Math.max(plan.makespan, ends[best]!);
    remainingSize -= size;
    if (best > 0) continue; // The asker has the index 0.
    plan.ownJobs.push(job);
    plan.share += size;
  }
  if (placedCount === waiting.count) return plan;

  // Beside a huge job, the subtraction may have lost the small ones to rounding.
  remainingSize = Math.max(remainingSize, sizes[waiting.next(plan.lastPlaced)!]!);
  const meanSize = remainingSize / (waiting.count - placedCount);
  const throughputs = machines.map((_, i) => meanSize / timeOn(i, meanSize));
  const end = commonEnd(remainingSize, ends, throughputs);
  const share = plan.share + Math.max(0, end - ends[0]!) * throughputs[0]!;
  return { ...plan, share, makespan: Math.max(plan.makespan, end) };
}

/** This is the rule's hottest loop, so it works on plain arrays. */
function firstToFinish(size: number, ends: number[], costsPerJob: number[], speeds: number[]): number {
  let best = 0;
  for (let i = 0, soonest = Infinity; i < ends.length; i++) {
    const end = ends[i]! + (size + costsPerJob[i]!) / speeds[i]!;
    if (end >= soonest) continue;
    soonest = end;
    best = i;
  }
  return best;
}

/** When `size` would be done if it could be divided freely. Each pass drops the machines that start too late to help. */
function commonEnd(size: number, starts: number[], throughputs: number[]): number {
  for (let end = Infinity; ;) {
    let [volume, throughput] = [size, 0];
    for (const [i, start] of starts.entries()) {
      if (start > end) continue;
      volume += throughputs[i]! * start;
      throughput += throughputs[i]!;
    }
    if (!(volume / throughput < end)) return end;
    end = volume / throughput;
  }
}
