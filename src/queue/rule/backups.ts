// A second machine for jobs that it should finish sooner than the one that has them.
import type { QueueState } from '../queue-state.js';
import { sumOf } from '../timing/statistics.js';
import { loadOf } from './load.js';
import { levelOf } from './look-ahead.js';
import type { Outlook, Prospect } from './outlook.js';

/** Only the leases that end last are worth a look. */
const MAX_CANDIDATES = 8;

/** An idle machine has nothing to lose, so it may hope that the two speeds are off by so many doubts. */
const HOPE = 1;

/** It also hopes that an overdue lease's jobs have grown only by this power of what it seems. */
const HOPED_GROWTH = 0.6;

/** A job has one backup at a time, which is left to another machine that would need at most this part of the time. */
const CLEARLY_SOONER = 0.75;

/** For a machine that has nothing else to do. */
export function backup(queue: QueueState, outlook: Outlook): number[] {
  const lastToEnd = outlook.machines
    .filter(({ lease }) => lease?.jobs.some((job) => queue.mayBackUp(job)))
    .sort((a, b) => b.freeIn - a.freeIn);
  for (const holder of lastToEnd.slice(0, MAX_CANDIDATES)) {
    const jobs = takeOver(queue, outlook, holder);
    if (jobs.length > 0) return jobs;
  }
  return [];
}

/** A lease ends early only when others have done all of it, so they divide it between them. */
function takeOver(queue: QueueState, outlook: Outlook, holder: Prospect): number[] {
  const { asker, machines, sizes, cost } = outlook;
  const deadline = holder.freeIn * Math.exp(HOPE * Math.hypot(asker.doubt, holder.doubt));
  const growth = holder.growth ** HOPED_GROWTH;
  const { largestFirst } = loadOf(queue, holder.lease!);
  const endOn = ({ freeIn, speed }: Prospect, size: number): number =>
    freeIn + (cost + growth * size) / speed;
  const largest = sizes[largestFirst.find((job) => queue.mayBackUp(job))!]!;
  const ownEnd = endOn(asker, largest);
  if (ownEnd > deadline) return [];
  const helpers = machines.filter((other) => other !== holder);
  if (helpers.some((other) => endOn(other, largest) < CLEARLY_SOONER * ownEnd)) return [];

  const open = largestFirst.filter((job) => queue.mayBackUp(job));
  const [starts, flows] = [helpers.map((one) => endOn(one, 0)), helpers.map(({ speed }) => speed / growth)];
  const end = Math.min(
    deadline,
    levelOf(
      sumOf(open, (job) => sizes[job]!),
      starts,
      flows,
    ),
  );
  const jobs: number[] = [];
  let size = 0;
  for (const job of open) {
    if (jobs.length > 0 && endOn(asker, size + sizes[job]! / 2) > end) continue;
    size += sizes[job]!;
    if (jobs.push(job) === asker.maxJobs) break;
  }
  return jobs;
}
