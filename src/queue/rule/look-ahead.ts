// How the rest of the round might go: the largest jobs each where it would end first, and the others poured in.
import type { QueueState } from '../queue-state.js';
import { sizesOf } from '../timing/sizes.js';
import type { Outlook } from './outlook.js';

export interface Plan {
  /** The waiting jobs that were placed one by one, in the order of their going out. */
  placed: number[];
  /** Those of them that fell to the asker. */
  own: number[];
  /** The size of all that falls to the asker. */
  share: number;
  /** When the round would end, with the leases that are out. */
  horizon: number;
}

/** Jobs beyond so many are small enough to pour. The bound in all keeps a large fleet's step short. */
const PLACED_PER_MACHINE = 6;
const MAX_PLACED = 768;

/** A job that outgrows its estimate hurts most on a slow machine, so it is placed as if so many times as large. */
const RISK = 1.2;
const RISK_OF_NEW = 2.5;

export function lookAhead({ waiting, jobs }: QueueState, { machines, sizes, cost }: Outlook): Plan {
  const { isNew, isMostlyNew } = sizesOf(jobs);
  // A machine that takes one job at a time pays for each, and one that takes them all pays once.
  const costs = machines.map(({ maxJobs }) => cost / maxJobs);
  const slownesses = machines.map(({ speed }) => 1 / speed);
  const ends = machines.map(({ freeIn }, i) => freeIn + (cost - costs[i]!) * slownesses[i]!);

  const plan: Plan = { placed: [], own: [], share: 0, horizon: 0 };
  const most = Math.min(MAX_PLACED, PLACED_PER_MACHINE * machines.length);
  let [job, rest] = [waiting.next(), waiting.size];
  for (; job !== undefined && plan.placed.length < most; job = waiting.next(job)) {
    const size = sizes[job]!;
    const best = firstToFinish(
      size * (isNew[job] && !isMostlyNew ? RISK_OF_NEW : RISK),
      ends,
      costs,
      slownesses,
    );
    ends[best]! += (size + costs[best]!) * slownesses[best]!;
    plan.horizon = Math.max(plan.horizon, ends[best]!);
    plan.placed.push(job);
    rest -= size;
    if (best > 0) continue;
    plan.own.push(job);
    plan.share += size;
  }

  if (job !== undefined) {
    // Beside a huge job, the subtraction may have lost the small ones.
    rest = Math.max(rest, sizes[job]!);
    const meanSize = rest / (waiting.count - plan.placed.length);
    const flows = machines.map(({ speed }, i) => (speed * meanSize) / (meanSize + costs[i]!));
    const level = levelOf(rest, ends, flows);
    plan.share += Math.max(0, level - ends[0]!) * flows[0]!;
    plan.horizon = Math.max(plan.horizon, level);
  }
  for (const { lease, freeIn } of machines) if (lease) plan.horizon = Math.max(plan.horizon, freeIn);
  return plan;
}

function firstToFinish(size: number, ends: number[], costs: number[], slownesses: number[]): number {
  let best = 0;
  for (let i = 0, soonest = Infinity; i < ends.length; i++) {
    const finish = ends[i]! + (size + costs[i]!) * slownesses[i]!;
    if (finish >= soonest) continue;
    best = i;
    soonest = finish;
  }
  return best;
}

/** When `size` would be done if it could be divided freely. Machines that start too late drop out, pass by pass. */
export function levelOf(size: number, starts: number[], flows: number[]): number {
  for (let level = Infinity; ;) {
    let [volume, flow] = [size, 0];
    for (let i = 0; i < starts.length; i++) {
      if (starts[i]! > level) continue;
      volume += flows[i]! * starts[i]!;
      flow += flows[i]!;
    }
    if (!(volume / flow < level)) return level;
    level = volume / flow;
  }
}
