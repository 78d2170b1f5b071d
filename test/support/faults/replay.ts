// The kinds of session that runs with faults use. Each has its policy written out again with none of the product's
// code, so that audit.ts can check every decision independently.
//
// A machine's work is the total size of its jobs. Speeds and sizes are whole numbers, and quotients are compared by
// cross-multiplying, so all the arithmetic is exact.

export interface SessionKind {
  objective: 'min-max' | 'max-min';
  policy: string;
  speeds: number[];
  /** Returns the machine for a job that is not marked as last, given the work on each machine. */
  choose: (work: number[], size: number) => number;
}

/** The machines' indexes, fastest first. Of two equally fast machines, the one given later comes first. */
const rankingOf = (speeds: number[]): number[] =>
  speeds.map((_, i) => i).sort((a, b) => speeds[b]! - speeds[a]! || b - a);

/** The candidate with the smallest (work + size) / speed. A tie goes to the earlier candidate. */
function firstToFinish(speeds: number[], candidates: number[], work: number[], size: number): number {
  return candidates.reduce((best, i) =>
    (work[i]! + size) * speeds[best]! < (work[best]! + size) * speeds[i]! ? i : best,
  );
}

/** For min-max, the machine that would finish the job first. For max-min, the machine that is free first. */
function greedy(objective: SessionKind['objective'], speeds: number[]): SessionKind {
  const ranking = rankingOf(speeds);
  const choose: SessionKind['choose'] = (work, size) =>
    firstToFinish(speeds, ranking, work, objective === 'min-max' ? size : 0);
  return { objective, policy: 'greedy', speeds, choose };
}

/** Like greedy, except that the fastest machine may hold at most `numerator / denominator` of all the work. */
function reserve(speeds: number[], numerator: number, denominator: number): SessionKind {
  const ranking = rankingOf(speeds);
  const choose: SessionKind['choose'] = (work, size) => {
    const fits = (work[ranking[0]!]! + size) * denominator <= numerator * work.reduce((a, b) => a + b, size);
    return firstToFinish(speeds, fits ? ranking : ranking.slice(1), work, size);
  };
  return { objective: 'min-max', policy: 'reserve', speeds, choose };
}

/**
 * Epstein and Ye's A_α at the speed ratio s = 3/2, where α = (√61 − 5)/6. Let `slow` and `fast` be the work that each
 * machine would have with the job. The slow machine gets the job if fast > α·s·slow, which is the same as (4·fast +
 * 5·slow)² > 61·slow².
 */
const alpha: SessionKind = {
  objective: 'min-max',
  policy: 'alpha',
  speeds: [2, 3],
  choose(work, size) {
    const [slow, fast] = [BigInt(work[0]! + size), BigInt(work[1]! + size)];
    return (4n * fast + 5n * slow) ** 2n > 61n * slow ** 2n ? 0 : 1;
  },
};

export const KINDS: SessionKind[] = [
  alpha,
  greedy('max-min', [5, 3]),
  reserve([1, 2], 4, 5), // This share gives a competitive ratio of 7/5.
  greedy('min-max', [3, 8, 1, 5, 5, 2, 7, 1]),
  greedy('max-min', [3, 8, 1, 5, 5, 2, 7, 1]),
  reserve([1, 1, 1, 1, 1, 1, 1, 1], 6, 49), // This share gives a competitive ratio of 13/7.
];
