// The two steps of creating a queue whose cost grows with its list of jobs: hashing the list, and estimating the jobs'
// sizes. For a long list they run on a thread.
import type { NewQueue } from '../../db/queries/queues/queues.js';
import type { Machine } from '../../queue/records.js';
import { type Memory, recall } from '../../queue/timing/memory.js';
import { fingerprint } from '../../fingerprint.js';
import { entriesOf, type SizeList } from '../../scheduling/size-list.js';

export interface QueueList {
  /** No two names are the same. */
  names: string[];
  sizes: SizeList;
  /** The indices of the jobs that came with no size. */
  unsized: number[];
}

/** Returns two hashes. `names` covers only the set of names. `whole` also covers their order and their sizes. */
export function fingerprintsOf({ names, sizes, unsized }: QueueList): { names: string; whole: string } {
  return { names: fingerprint(names.toSorted()), whole: fingerprint(names, sizes, unsized) };
}

interface EstimatesInput {
  list: QueueList;
  machines: Machine[];
  startupSeconds: number;
  /** The timings that the suite remembers, as stored JSON, or null if there are none. */
  memory: string | null;
}

/** Combines the request's sizes and speeds with the suite's timings into the estimates that the queue starts with. */
export function firstEstimates({
  list,
  memory,
  ...request
}: EstimatesInput): Pick<NewQueue, 'jobs' | 'prior'> {
  const unsized = new Set(list.unsized);
  const listed = Array.from(entriesOf(list.sizes), (size, job) => ({
    name: list.names[job]!,
    size: unsized.has(job) ? null : Number(size),
  }));
  const { jobs, prior } = recall(JSON.parse(memory ?? 'null') as Memory | null, { ...request, jobs: listed });
  return { jobs: JSON.stringify(jobs), prior };
}

export const FINGERPRINTS_TASK = { module: 'services/queues/list-task.js', run: fingerprintsOf };
export const FIRST_ESTIMATES_TASK = { module: 'services/queues/list-task.js', run: firstEstimates };
