// The schedulers that the queue's rule is compared with. Each exported function takes a case (see cases.ts) and the
// startup cost of a lease in seconds, and returns the time at which the last job ends.
import { sumOf } from '../../src/queue/timing/statistics.js';
import type { Case } from './cases.js';

function sizesIn({ runs }: Case): { sizes: number[]; estimates: number[] } {
  const [earlier, later] = [runs.at(-2)!, runs.at(-1)!];
  const known = [...later.keys()].flatMap((name) => earlier.get(name) ?? []);
  const mean = sumOf(known, (size) => size) / known.length || 1;
  return {
    sizes: [...later.values()],
    estimates: [...later.keys()].map((name) => earlier.get(name) ?? mean),
  };
}

const descending = (sizes: number[]): number[] => [...sizes.keys()].sort((a, b) => sizes[b]! - sizes[a]!);
const indexOfMin = (values: number[]): number => values.indexOf(Math.min(...values));

/**
 * Assigns the jobs longest first, each to the machine that would finish it earliest. It then moves or swaps jobs off
 * the machine that ends last, for as long as that helps. The result is not proved optimal. The exact solver cannot be
 * used here, because it does not support start times.
 */
function split(sizes: number[], speeds: number[], starts: number[]): number[][] {
  const [shards, ends] = [speeds.map((): number[] => []), [...starts]];
  for (const job of descending(sizes)) {
    const machine = indexOfMin(ends.map((end, i) => end + sizes[job]! / speeds[i]!));
    shards[machine]!.push(job);
    ends[machine]! += sizes[job]! / speeds[machine]!;
  }
  const improve = (last: number): boolean =>
    shards[last]!.some((job, place) =>
      shards.some((others, machine) => {
        const moved = (other?: number): number => sizes[job]! - (other === undefined ? 0 : sizes[other]!);
        const helps = (size: number): boolean =>
          size / speeds[last]! > 1e-5 * ends[last]! &&
          ends[machine]! + size / speeds[machine]! < (1 - 1e-5) * ends[last]!;
        const swap = helps(moved()) ? others.length : others.findIndex((other) => helps(moved(other)));
        if (swap < 0) return false;
        ends[last]! -= moved(others[swap]) / speeds[last]!;
        ends[machine]! += moved(others[swap]) / speeds[machine]!;
        shards[last]!.splice(place, 1, ...others.splice(swap, 1, job));
        return true;
      }),
    );
  while (improve(ends.indexOf(Math.max(...ends))));
  return shards;
}

function endOf(shards: number[][], sizes: number[], { speeds, starts }: Case, cost: number): number {
  const ends = shards.map((jobs, i) => starts[i]! + (cost + sumOf(jobs, (job) => sizes[job]!)) / speeds[i]!);
  return Math.max(...ends.filter((_, machine) => shards[machine]!.length > 0));
}

/** The best schedule found with the true sizes, speeds and start times. Each machine pays for one lease. */
export function bestKnown(testCase: Case, cost: number): number {
  const { sizes } = sizesIn(testCase);
  const starts = testCase.starts.map((start, machine) => start + cost / testCase.speeds[machine]!);
  return endOf(split(sizes, testCase.speeds, starts), sizes, testCase, cost);
}

/** A split made in advance from the estimates and the declared speeds. Each machine pays for one lease. */
export function fixedPlan(testCase: Case, cost: number): number {
  const { sizes, estimates } = sizesIn(testCase);
  return endOf(
    split(
      estimates,
      testCase.declared,
      testCase.starts.map(() => 0),
    ),
    sizes,
    testCase,
    cost,
  );
}

/** A plain queue that gives each free machine the job with the largest estimate, in a lease of its own. */
export function largestFirst(testCase: Case, cost: number): number {
  const { sizes, estimates } = sizesIn(testCase);
  return plainQueue(
    descending(estimates).map((job) => cost + sizes[job]!),
    testCase.speeds,
    testCase.starts,
  );
}

/** Workers that start once and take jobs in the order of the list, as pytest-xdist's do with whole files. */
export function listOrder(testCase: Case, cost: number): number {
  return plainQueue(
    sizesIn(testCase).sizes,
    testCase.speeds,
    testCase.starts.map((start) => start + cost),
  );
}

function plainQueue(sizes: number[], speeds: number[], starts: number[]): number {
  const ends = [...starts];
  let last = 0;
  for (const size of sizes) {
    const machine = indexOfMin(ends);
    last = Math.max(last, (ends[machine]! += size / speeds[machine]!));
  }
  return last;
}
