// A running round's beliefs come from a few leases of each machine, so that a step does not grow with the round.
import type { QueueState } from '../queue-state.js';
import type { Lease } from '../records.js';
import { type Beliefs, beliefsFrom } from './beliefs.js';

/** The first leases are the longest, and the latest show a change. */
const FIRST_LEASES = 12;
const LATEST_LEASES = 8;

/** One report more among many changes little. They are read anew when they have grown by this part, or this number. */
const GROWTH = 1 / 4;
const LONGEST_STEP = 16;

function countToRead(count: number): number {
  const step = Math.min(LONGEST_STEP, 2 ** (31 - Math.clz32(Math.max(1, GROWTH * count))));
  return count - (count % step);
}

/** Of one machine's reported leases. */
export function sampleOf(reported: readonly Lease[]): Lease[] {
  const count = countToRead(reported.length);
  const first = Math.min(count, FIRST_LEASES);
  return [...reported.slice(0, first), ...reported.slice(Math.max(first, count - LATEST_LEASES), count)];
}

const known = new WeakMap<QueueState, { marks: number[]; beliefs: Beliefs }>();

export function beliefsOf(queue: QueueState): Beliefs {
  const { settings, machines, jobs } = queue;
  // Reports are only ever added, so how many are read and which is the last of them tell a sample from any other.
  const marks: number[] = [];
  for (let machine = 0; machine < machines.length; machine++) {
    const reported = queue.leasesReportedBy(machine);
    const count = countToRead(reported.length);
    marks.push(count, count && reported[count - 1]!.number);
  }
  const last = known.get(queue);
  if (last && marks.every((mark, i) => mark === last.marks[i])) return last.beliefs;

  const reported = machines.map((_, machine) => sampleOf(queue.leasesReportedBy(machine)));
  const beliefs = beliefsFrom({ prior: settings.prior, machines, jobs }, reported);
  known.set(queue, { marks, beliefs });
  return beliefs;
}
