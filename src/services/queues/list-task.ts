// The work on a new queue's list, which for a long one is done on a thread.
import type { NewQueue } from '../../db/queries/queues/queues.js';
import type { Machine } from '../../queue/records.js';
import { type Memory, recall } from '../../queue/timing/memory.js';
import { fingerprint } from '../../fingerprint.js';
import { entriesOf, type SizeList } from '../../scheduling/size-list.js';

export interface QueueList {
  /** All different. */
  names: string[];
  sizes: SizeList;
  /** The indices of the jobs that came with no size. */
  unsized: number[];
}

/** `names` is the same for the same names in any order. `whole` also stands for their order and sizes. */
export function fingerprintsOf({ names, sizes, unsized }: QueueList): { names: string; whole: string } {
  return { names: fingerprint(names.toSorted()), whole: fingerprint(names, sizes, unsized) };
}

interface EstimatesInput {
  list: QueueList;
  machines: Machine[];
  startupSeconds: number;
  /** As it is stored. */
  memory: string | null;
}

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

export const FINGERPRINTS = { module: 'services/queues/list-task.js', run: fingerprintsOf };
export const FIRST_ESTIMATES = { module: 'services/queues/list-task.js', run: firstEstimates };
