// A core is the part of a long list that one round searches. The other jobs are placed beforehand,
// so that an even split of the core lands near the aim.
import { firstIndex } from '../../first-index.js';
import type { Subset } from '../search-state.js';
import type { SortedProblem } from '../sorted-problem.js';
import { minCountToReach, maxCountWithin } from './counting.js';

export interface Core {
  members: number[];
  /** Where the other jobs go. Its entries for members mean nothing. */
  others: Subset;
}

const range = (length: number, at: (i: number) => number): number[] =>
  Array.from({ length }, (_, i) => at(i));

/** The smallest jobs, for fine steps, and an even sample of the rest, for reach. */
export function spreadCore({ sizes, state, count }: SortedProblem, size: number): Core {
  const others = new Uint8Array(count);
  if (count <= size) return { members: range(count, (i) => i), others };

  const half = size / 2;
  const members = range(size, (i) => (i < half ? Math.floor((i * (count - half)) / half) : count - size + i));
  let room = state.target - members.reduce((total, i) => total + sizes[i]!, 0n) / 2n;
  for (let i = 0, nextMember = 0; i < count; i++) {
    if (i === members[nextMember]) nextMember++;
    else if (sizes[i]! <= room) {
      others[i] = 1;
      room -= sizes[i]!;
    }
  }
  return { members, others };
}

/**
 * For near-equal jobs, where only a few counts can reach the aim: neighbours to be split in half,
 * and exactly the missing count of other jobs. Null where the count is not what matters.
 */
export function fixedCountCore(problem: SortedProblem, size: number): Core | null {
  const { sizes, state, count } = problem;
  const minCount = minCountToReach(problem, state.target);
  const maxCount = maxCountWithin(problem, state.target);
  if (minCount > maxCount || maxCount - minCount > count / 16) return null;
  const k = (minCount + maxCount) >> 1;

  // The core sits where the k jobs would end, were they the largest or the smallest.
  const leansLarge = 2n * state.target > problem.sumOfLargest(k) + problem.sumOfSmallest(k);
  const centre = leansLarge ? k : count - k;
  const slack = leansLarge ? problem.sumOfLargest(k) - state.target : state.target - problem.sumOfSmallest(k);
  const sumBetween = (from: number, to: number): bigint =>
    problem.sumOfLargest(to) - problem.sumOfLargest(from);
  const overshoots = (pairs: number): boolean =>
    sumBetween(centre - pairs, centre) - sumBetween(centre, centre + pairs) > 2n * slack;
  const maxPairs = Math.min(size / 2, k, count - k);
  const pairs = Math.min(maxPairs, firstIndex(1, maxPairs + 1, overshoots));

  const members = range(2 * pairs, (i) => centre - pairs + i);
  const outside = range(count - 2 * pairs, (i) => (i < centre - pairs ? i : i + 2 * pairs));
  const others = new Uint8Array(count);
  const target = state.target - sumBetween(centre - pairs, centre + pairs) / 2n;
  const outsideSizes = outside.map((i) => sizes[i]!);
  for (const position of pickNearTarget(outsideSizes, k - pairs, target)) others[outside[position]!] = 1;
  return { members, others };
}

/** Exactly k positions whose sizes come near the target: start from the smallest, and trade up in turn. */
function pickNearTarget(descending: readonly bigint[], k: number, target: bigint): number[] {
  const picked = range(k, (i) => descending.length - k + i);
  let room = picked.reduce((rest, position) => rest - descending[position]!, target);
  let firstFree = 0;
  return picked.map((from) => {
    const affordable = descending[from]! + room;
    const to = firstIndex(firstFree, from, (i) => descending[i]! <= affordable);
    room = affordable - descending[to]!;
    firstFree = to + 1;
    return to;
  });
}

/** Neighbours that the best schedule so far keeps apart. Swapping such a pair is a small step. */
export function exchangeCore(problem: SortedProblem, size: number): Core {
  const others = problem.best();
  const members: number[] = [];
  for (let i = problem.count - 1; i > 0 && members.length < size; i--) {
    if (others[i] !== others[i - 1]) members.push(i, --i);
  }
  return { members, others };
}

/** One job from each of `size` stretches of the list, free to leave its place in the best schedule. */
export function scatteredCore(problem: SortedProblem, size: number, round: number): Core {
  const length = Math.min(size, problem.count);
  const start = (stratum: number): number => Math.floor((stratum * problem.count) / length);
  // Multiples of an irrational number scatter well, and the same way on every run.
  const scatter = (i: number): number => ((round * length + i) * Math.SQRT2 * (round + 1)) % 1;
  const members = range(length, (i) => start(i) + Math.floor(scatter(i) * (start(i + 1) - start(i))));
  return { members, others: problem.best() };
}
