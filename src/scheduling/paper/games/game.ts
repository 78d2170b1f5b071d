import type { Decimal } from '../../decimal.js';
import { max } from '../../integers.js';
import { readQuantity, SIZE } from '../../quantities.js';
import type { Side } from '../two-machines.js';

/** A lower-bound proof as a tree: the job on offer, and what follows each answer to it. */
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
 * How far a game may fall short where its proof holds only in the limit, and how near to a breakpoint
 * it hands over to its neighbour. Some sizes grow without bound there, and the ratios are continuous.
 */
export const SLACK = 2e-4;

/**
 * The jobs of Claim 4. After a total of `start`, each is z times the total so far, for as long as all
 * go to `expected`. One that goes elsewhere is punished with a last job of s times the total.
 */
export function geometricRun(run: {
  s: number;
  z: number;
  start: number;
  expected: Side;
  /** Ends the run by returning a game, or lets it go on. */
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

/** The size that is played: rounded to 12 places, but never so that the last job stops being the largest. */
export function exactSize({ size, next }: Game, largest: Decimal): Decimal {
  const rounded = readQuantity(Number(size.toFixed(12)), SIZE, 'size');
  return next ? rounded : max(rounded, largest);
}
