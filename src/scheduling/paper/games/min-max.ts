// The adversary's games for min-max, one for each range of the speed ratio s. They are the proof of Lemma 7 in section
// 4.1 of Epstein and Ye's paper, with its letters and case numbers. game.ts explains how a game is written.
import { S4, S5 } from '../bounds.js';
import { fromPaper, type Game, geometricRun, job, last, SLACK, type SourcedGame } from './game.js';
import { lemma3a } from './max-min.js';

/** From this s ≈ 1.8832 on, case c starts with a larger first job. */
const LATE_CASE_C = (1 + Math.SQRT2 + Math.sqrt(2 * Math.SQRT2 - 1)) / 2;

/** `R` is the paper's ratio R′(s). */
export function minMaxGame(s: number, R: number): SourcedGame {
  if (s === 1) return fromPaper('Lemma 3, case a', lemma3a());
  if (s < S4 + SLACK) return fromPaper('Lemma 7, case d', lemma7d(s, R));
  if (s < 2) return fromPaper('Lemma 7, case c', lemma7c(s));
  if (s < S5 - SLACK) return fromPaper('Lemma 7, case b', lemma7b(s));
  return fromPaper('Lemma 7, case a', lemma7a(s));
}

/** s ≥ 1 + √3. */
function lemma7a(s: number): Game {
  return job(1, { fast: () => last(s), slow: () => last(1) });
}

/** 2 ≤ s < 1 + √3. */
function lemma7b(s: number): Game {
  const x = (2 * s - 2 * s ** 2 - s ** 3) / (s ** 3 - 6 * s - 4);
  const y = (s * (1 + x)) / 2;
  return job(1, {
    fast: () => last(s), // b.1
    slow: () =>
      job(x, {
        slow: () => last(x), // b.2.1
        fast: () =>
          job(y, {
            slow: () => last(y), // b.2.2.1
            fast: () => last(s * (1 + x + y)), // b.2.2.2
          }),
      }),
  });
}

/** s₄ < s < 2. */
function lemma7c(s: number): Game {
  const z = s + 1 / s;
  const x = (2 + 2 * s ** 2 - s ** 3) / (s ** 3 - s ** 2 - 1);
  const y = (1 + s ** 2) ** 2 / (s * (s ** 3 - s ** 2 - 1));

  const offerY = (): Game => job(y, { fast: () => last(s * (1 + z + x + y)), slow: () => last(y) });
  const offerX = (): Game => job(x, { fast: () => last(s * (1 + z + x)), slow: offerY });
  const [first, afterZ] = s <= LATE_CASE_C ? [1, offerX] : [1 + x, offerY];
  return job(first, {
    fast: () => last(s * first),
    slow: () => job(z, { slow: () => last(z), fast: afterZ }),
  });
}

/** 1 < s ≤ s₄. */
function lemma7d(s: number, R: number): Game {
  const z = (s * (R - 1)) / (1 + s - s * R);
  const alpha = (z + 1 - s * z) / (s + 1);
  const offerRestOfOne = (size: number): Game =>
    job(size, {
      fast: () => last(s),
      slow: () => job(z, { fast: () => last(s * (z + 1)), slow: () => last(z) }),
    });

  if (alpha < SLACK) return offerRestOfOne(1);
  return job(alpha, { fast: () => claim8(s, R, alpha), slow: () => offerRestOfOne(1 - alpha) });
}

/** Claim 8: how the game goes on if the first job, of size `first`, was put on the fast machine. */
function claim8(s: number, R: number, first: number): Game {
  const T = (s + 1 - s * R) / (2 * s * R - s - 1);
  return geometricRun({
    s,
    z: (s + 1 - s ** 2) / s ** 2,
    start: first,
    expected: 'fast',
    // By Claim 4, the optimum is within `first` of a perfectly even split. A large total X makes that negligible.
    finish: (X) =>
      X < first / SLACK ? null : job(T * X, { fast: () => last(T * X), slow: () => last(s * (T + 1) * X) }),
  });
}
