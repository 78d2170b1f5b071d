// The sessions of the fault run, and their policies written out again with none of the product's code.
// Speeds and sizes are whole numbers, and every product below stays exact.

export interface SessionKind {
  objective: 'min-max' | 'max-min';
  policy: string;
  speeds: number[];
  /** The machine for a job that is not last, given the work on each machine. */
  choose: (work: number[], size: number) => number;
}

/** Fastest first, and among equals the one given later. */
const rankingOf = (speeds: number[]): number[] =>
  speeds.map((_, i) => i).sort((a, b) => speeds[b]! - speeds[a]! || b - a);

function firstToFinish(speeds: number[], candidates: number[], work: number[], size: number): number {
  return candidates.reduce((best, i) =>
    (work[i]! + size) * speeds[best]! < (work[best]! + size) * speeds[i]! ? i : best,
  );
}

function greedy(objective: SessionKind['objective'], speeds: number[]): SessionKind {
  const ranking = rankingOf(speeds);
  const choose: SessionKind['choose'] = (work, size) =>
    firstToFinish(speeds, ranking, work, objective === 'min-max' ? size : 0);
  return { objective, policy: 'greedy', speeds, choose };
}

/** Greedy, except that the fastest machine holds at most `above / below` of the work. */
function reserve(speeds: number[], numerator: number, denominator: number): SessionKind {
  const ranking = rankingOf(speeds);
  const choose: SessionKind['choose'] = (work, size) => {
    const fits = (work[ranking[0]!]! + size) * denominator <= numerator * work.reduce((a, b) => a + b, size);
    return firstToFinish(speeds, fits ? ranking : ranking.slice(1), work, size);
  };
  return { objective: 'min-max', policy: 'reserve', speeds, choose };
}

/** At s = 3/2, α is (√61 − 5)/6, and the slow machine gets a job if fast + p > α·s·(slow + p). */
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
  reserve([1, 2], 4, 5), // Its ratio is 7/5.
  greedy('min-max', [3, 8, 1, 5, 5, 2, 7, 1]),
  greedy('max-min', [3, 8, 1, 5, 5, 2, 7, 1]),
  reserve([1, 1, 1, 1, 1, 1, 1, 1], 6, 49), // Its ratio is 13/7.
];
