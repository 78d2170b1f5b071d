import { alphaRatio } from '../constants.js';
import type { Decimal } from '../../decimal.js';
import { max } from '../../integers.js';
import { addTo, type Rules, type Side, speedRatioOf, type Work } from '../../rules.js';
import { exactSize, type Game } from './game.js';
import { maxMinGame } from './max-min.js';
import { minMaxGame } from './min-max.js';

export interface Turn {
  size: Decimal;
  last: boolean;
  /** Null while the job awaits its answer. */
  side: Side | null;
}

/** Answers the job of the given turn, or returns undefined to pause the game there. */
export type Dispatcher = (work: Work, size: Decimal, last: boolean, turn: number) => Side | undefined;

export function gameFor(rules: Rules): Game {
  const game = rules.objective === 'max-min' ? maxMinGame : minMaxGame;
  return game(speedRatioOf(rules), alphaRatio(rules));
}

export function play(rules: Rules, dispatcher: Dispatcher): { turns: Turn[]; work: Work; done: boolean } {
  const turns: Turn[] = [];
  let work: Work = { slow: 0n, fast: 0n };
  let largest = 0n;
  let game = gameFor(rules);
  for (;;) {
    const size = exactSize(game, largest);
    const last = game.next === null;
    const side = dispatcher(work, size, last, turns.length) ?? null;
    turns.push({ size, last, side });
    if (side === null) return { turns, work, done: false };
    work = addTo(work, side, size);
    largest = max(largest, size);
    if (game.next === null) return { turns, work, done: true };
    game = game.next[side]();
  }
}
