// The adversary's games for max-min, one for each range of the speed ratio s. They are the proofs of Lemmas 3 and 6 in
// section 3.2 of Epstein and Ye's paper, with its letters and case numbers. `gapGame` is from docs/proofs.md. game.ts
// explains how a game is written.
import { lemma6Ratio, PLATEAU_END, S1, S3 } from '../bounds.js';
import type { Side } from '../two-machines.js';
import { fromPaper, type Game, geometricRun, job, last, SLACK, type SourcedGame } from './game.js';

/** `R` is the paper's ratio R(s), and `U` is the best ratio inside the gap, from max-min-gap.ts. */
export function maxMinGame(s: number, R: number, U: number): SourcedGame {
  if (s === 1) return fromPaper('Lemma 3, case a', lemma3a());
  if (s < 2 + SLACK) return fromPaper('Lemma 3, case b', lemma3b(s, R));
  if (s > PLATEAU_END && s < S3 - SLACK)
    return { source: 'docs/proofs.md, The game for U(s)', game: gapGame(s, U) };
  if (s > S1 && s < S3) return fromPaper('Lemma 6', lemma6(s, lemma6Ratio(s)));
  return fromPaper('Lemma 3, case c', lemma3c(s, R));
}

/** For s = 1. The same game also serves min-max. */
export function lemma3a(): Game {
  const x = Math.SQRT2;
  const apart = (): Game => last(2); // a.1
  const joined = (): Game => last(x); // a.2.1
  const alone = (): Game => last(2 + x); // a.2.2
  return job(1, {
    slow: () => job(1, { fast: apart, slow: () => job(x, { slow: joined, fast: alone }) }),
    fast: () => job(1, { slow: apart, fast: () => job(x, { fast: joined, slow: alone }) }),
  });
}

/** 1 < s ≤ 2. */
function lemma3b(s: number, R: number): Game {
  const run = (z: number, expected: Side): Game =>
    geometricRun({
      s,
      z,
      start: 1,
      expected,
      finish: (total) => {
        const repeated = (z * total) / (1 + z);
        const achieved = expected === 'slow' ? repeated : s * repeated;
        const optimum = (total + repeated) / (1 + 1 / s) - s; // At least this, by Claim 5
        return repeated >= 1 && optimum / achieved >= R - SLACK ? last(repeated) : null;
      },
    });

  return job(1, {
    slow: () => run(R - 1, 'slow'),
    // z = R/s − 1 tends to 0 as s nears 2. There a last job of size s forces s, which is within 1e-3 of R.
    fast: () => (R - s < 9e-4 ? last(s) : run(R / s - 1, 'fast')),
  });
}

/** 2 < s ≤ s₁, and s ≥ 4 + 3√2. */
function lemma3c(s: number, R: number): Game {
  const x = R - 1;
  const z = s <= S1 ? (2 * x + 1) / (s - 2 * x) : (s + 1) / (2 * R - 1) - 1;
  return job(1, {
    fast: () => last(s), // c.1
    slow: () =>
      job(z, {
        fast: () => last(s * (1 + z)), // c.2.1
        slow: () =>
          job(x * (1 + z), {
            fast: () => last(s * (1 + z) * (1 + x)), // c.2.2.1
            slow: () => last(x * (1 + z)), // c.2.2.2
          }),
      }),
  });
}

/** s₁ < s < 4 + 3√2. `R` is the paper's R̂. */
function lemma6(s: number, R: number): Game {
  return job(1, {
    fast: () => last(s),
    slow: () =>
      job(R - 1, {
        fast: () => last(s * R),
        slow: () => job(R * (R - 1), { fast: () => last(s * R * R), slow: () => last(R * (R - 1)) }),
      }),
  });
}

/** Forces ρ = U(s), which is more than Lemma 6 does. The steps and letters are those of docs/proofs.md. */
function gapGame(s: number, rho: number): Game {
  const q = 1 / rho;
  const theta = 1 - q;
  const H = 1 / (theta - (q * q * s) / (2 + q));
  const pPrime = (theta * H - 1) / q;
  const p = pPrime / q;

  /** Offers a job that would give the fast machine a share of θ or more. `total` includes the job. */
  const tooLarge = (size: number, total: number, goOn: () => Game): Game =>
    job(size, { fast: () => last(s * total), slow: goOn });
  const afterUnits = (count: number): Game =>
    tooLarge(H - count, H, () =>
      tooLarge(pPrime, H + pPrime, () => tooLarge(p, H + pPrime + p, () => last(p))),
    );

  return tooLarge(1, 1, () =>
    job(1, {
      fast: () => afterUnits(2),
      slow: () => job(1, { fast: () => afterUnits(3), slow: () => last(1) }),
    }),
  );
}
