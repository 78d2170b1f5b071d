// The paper proves each lower bound by an adversary: it offers a job, sees which machine the algorithm picks, and
// chooses the next job so that the algorithm ends badly. This file has the pieces from which min-max.ts and max-min.ts
// write those proofs as games that can be played. As in the paper, s is the speed ratio.
import type { Decimal } from '../../decimal.js';
import { max } from '../../integers.js';
import { readQuantity, SIZE } from '../../quantities.js';
import type { Side } from '../two-machines.js';

/** A game as a tree: the job on offer, and the rest of the game for each machine that the player may pick. */
export interface Game {
  size: number;
  /** Null when this job is the last. */
  next: Record<Side, () => Game> | null;
}

/** The game that forces the best ratio on some machines, and where its proof is written. */
export interface SourcedGame {
  source: string;
  game: Game;
}

export const fromPaper = (place: string, game: Game): SourcedGame => ({
  source: `Epstein and Ye, ${place}`,
  game,
});

export const job = (size: number, next: Record<Side, () => Game>): Game => ({ size, next });
export const last = (size: number): Game => ({ size, next: null });

/**
 * How far a game may fall short of a ratio that its proof reaches only in the limit. It is also the distance in s from
 * the end of a game's range at which the neighbouring game takes over, because some sizes grow without bound there.
 * Raising it makes games shorter and less exact.
 */
export const SLACK = 2e-4;

/**
 * The growing jobs of the paper's Claim 4. The jobs so far total `start`, and each new one is z times the total. That
 * goes on while the player picks `expected`. Any other answer gets a last job of s times the total.
 */
export function geometricRun(run: {
  s: number;
  z: number;
  start: number;
  expected: Side;
  /** Given the total so far, returns the rest of the game to end the run, or null to go on. */
  finish: (total: number) => Game | null;
}): Game {
  const { s, z, start, expected, finish } = run;
  const offer = (total: number): Game => {
    const grown = total * (1 + z);
    const goOn = (): Game => offer(grown);
    const punish = (): Game => last(s * grown);
    const next = expected === 'slow' ? { slow: goOn, fast: punish } : { slow: punish, fast: goOn };
    return finish(total) ?? job(z * total, next);
  };
  return offer(start);
}

/** The size to offer. It is rounded to 12 places, but a last job is never made smaller than the largest so far. */
export function exactSize({ size, next }: Game, largest: Decimal): Decimal {
  const rounded = readQuantity(Number(size.toFixed(12)), SIZE, 'size');
  return next ? rounded : max(rounded, largest);
}
