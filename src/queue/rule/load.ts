// Some jobs taken together: how large they are, and how sure that is.
import type { QueueState } from '../queue-state.js';
import type { Lease } from '../records.js';
import { WEIGHT_OF_NEW } from '../timing/evidence.js';
import { sizesOf } from '../timing/sizes.js';
import { sumOf } from '../timing/statistics.js';

export interface Load {
  largestFirst: number[];
  size: number;
  /** The variance of the size's logarithm, in squares of the scatter. Many small jobs even each other out. */
  spread: number;
}

export function loadFrom(queue: QueueState, jobs: number[]): Load {
  const { sizes, isNew } = sizesOf(queue.jobs);
  const size = sumOf(jobs, (job) => sizes[job]!);
  const spread = sumOf(jobs, (job) => (sizes[job]! / size) ** 2 / (isNew[job] ? WEIGHT_OF_NEW : 1));
  return { largestFirst: jobs.toSorted((a, b) => sizes[b]! - sizes[a]!), size, spread };
}

const known = new WeakMap<Lease, Load>();

export function loadOf(queue: QueueState, lease: Lease): Load {
  let load = known.get(lease);
  if (!load) known.set(lease, (load = loadFrom(queue, lease.jobs)));
  return load;
}
