// What a lease takes besides its jobs. Its cost is the part of its length that does not grow with them.
import { median } from '../../median.js';
import type { Evidence } from './evidence.js';
import { clamp, Line, sumOf } from './statistics.js';

export interface Overhead {
  /** In seconds on speed 1. */
  cost: number;
  /** How many times their own times the jobs take. Jest, for one, loads each file outside its tests. */
  stretch: number;
}

/** Up to this part of an even load, time that the jobs do not account for is taken for a cost at first sight. */
const LIKELY_COST = 0.02;

/** Without the jobs' times a cost cannot be seen. It is guessed at this part until short leases show it. */
const UNSEEN_COST = 0.005;

/** How far a time strays, as a part of itself: one that the jobs' own times give, and any other. */
const TIMED_ERROR = 0.03;
const OTHER_ERROR = 0.25;

/** Many jobs even out their errors, but do not shrink them by more than this. */
const MAX_EVENING = 2;

/** One start may take so many times the usual one. */
const LONGEST_START = 2;

/** A lease that seems to be all start still spent this part on its jobs. */
const MIN_WORK = 0.1;

/** `evidence` is by machine, and not empty. `guess` and `evenLoad` are in seconds. */
export function overheadFrom(
  evidence: Evidence[][],
  speeds: number[],
  guess: number,
  evenLoad: number,
): Overhead {
  const scales = speeds.map((speed) => speed / evenLoad);
  const cost = evenLoad * relativeCost(evidence, scales, guess / evenLoad);
  let [work, ownTimes] = [0, 0];
  evidence.forEach((leases, machine) => {
    for (const { seconds, timed } of leases) {
      if (timed === null) continue;
      work += Math.max(timed, seconds - (LONGEST_START * cost) / speeds[machine]!);
      ownTimes += timed;
    }
  });
  return { cost, stretch: work / ownTimes || 1 };
}

/** Where a line through the leases meets a lease of no jobs, but no more than the cheapest ones left room for. */
function relativeCost(evidence: Evidence[][], scales: number[], guess: number): number {
  const goesByTimes = sumOf(evidence, (leases) => sumOf(leases, ({ timed }) => (timed ? 1 : -1))) > 0;
  const [line, ceilings] = [new Line(), [] as number[]];
  evidence.forEach((leases, machine) => {
    let ceiling = Infinity;
    for (const { seconds, timed, size, weight } of leases) {
      const [length, rest] = [scales[machine]! * seconds, scales[machine]! * (seconds - (timed ?? 0))];
      ceiling = Math.min(ceiling, rest);
      if (!goesByTimes)
        line.add(size, length, (OTHER_ERROR * length) / Math.min(MAX_EVENING, Math.sqrt(weight)));
      else if (timed) line.add(length - rest, rest, TIMED_ERROR * length + OTHER_ERROR * rest);
    }
    if (leases.length > 0) ceilings.push(ceiling);
  });
  const ceiling = median(ceilings);
  const expected = Math.min(ceiling, Math.max(guess, goesByTimes ? LIKELY_COST : UNSEEN_COST));
  line.add(0, expected, expected + LIKELY_COST);
  // With times, too high a cost corrects itself as leases get shorter. Too low a one is paid for in leases.
  return clamp(line.intercept || 0, goesByTimes ? expected : 0, ceiling);
}

/** The seconds of a lease that went into its jobs, and whether their own times bear that out. */
export function workIn(
  { seconds, timed }: Pick<Evidence, 'seconds' | 'timed'>,
  speed: number,
  { cost, stretch }: Overhead,
): { work: number; isSure: boolean } {
  if (timed === null) return { work: Math.max(MIN_WORK * seconds, seconds - cost / speed), isSure: false };
  const least = seconds - (LONGEST_START * cost) / speed;
  return { work: clamp(stretch * timed, least, seconds), isSure: stretch * timed > least };
}
