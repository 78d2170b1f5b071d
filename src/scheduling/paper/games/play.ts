// Plays the adversary's game for two machines against a player, which is a policy or the moves that a user has sent so
// far.
import { type Decimal, decimalToNumber } from '../../decimal.js';
import { max } from '../../integers.js';
import { Loads } from '../../loads.js';
import { PolicyRun, type PolicyName } from '../../policies/index.js';
import type { SchedulingModel, Work } from '../../model.js';
import { alphaRatio } from '../tuned-alpha.js';
import { gapRatio } from '../max-min-gap.js';
import { machineOf, type Side, sOf, type TwoMachines, twoMachines } from '../two-machines.js';
import { exactSize, type SourcedGame } from './game.js';
import { maxMinGame } from './max-min.js';
import { minMaxGame } from './min-max.js';

export interface GameTurn {
  size: Decimal;
  last: boolean;
  /** Null if the player has not answered yet. */
  machine: number | null;
}

/** Answers the job of the given turn with a machine, or returns undefined to pause the game there. */
export type Player = (size: Decimal, last: boolean, turn: number) => number | undefined;

export function policyPlayer(policy: PolicyName, model: SchedulingModel): Player {
  const run = new PolicyRun(policy, model);
  return (size, last) => run.assign(size, last);
}

export function gameFor(two: TwoMachines): SourcedGame {
  const [s, R] = [sOf(two), alphaRatio(two)];
  return two.objective === 'max-min' ? maxMinGame(s, R, decimalToNumber(gapRatio(two))) : minMaxGame(s, R);
}

export interface PlayedGame {
  source: string;
  turns: GameTurn[];
  work: Work;
  done: boolean;
}

export function play(model: SchedulingModel, player: Player): PlayedGame {
  const turns: GameTurn[] = [];
  const loads = new Loads(model);
  let largest = 0n;
  const { source, game: opening } = gameFor(twoMachines(model));
  let game = opening;
  for (;;) {
    const size = exactSize(game, largest);
    const last = game.next === null;
    const machine = player(size, last, turns.length) ?? null;
    turns.push({ size, last, machine });
    if (machine === null) return { source, turns, work: loads.work(), done: false };
    loads.add(machine, size);
    largest = max(largest, size);
    if (game.next === null) return { source, turns, work: loads.work(), done: true };
    const side: Side = machine === machineOf(model, 'fast') ? 'fast' : 'slow';
    game = game.next[side]();
  }
}
