// Fetches and draws one game against the adversary, on a fast machine of speed 1 and a slow one of speed 1/s.
//
// The service stores no game. Each request carries all of the user's moves so far, or the name of a policy to play, and
// the reply lists the jobs that the adversary offers in response. A move is the machine on which a job is put.
import { bestLabel } from '../../src/charts/labels.js';
import { formatCount } from '../../src/number-format.js';
import { scheduleChart } from '../../src/charts/schedule-chart.js';
import type { Panel } from '../../src/charts/schedule-layout.js';
import { api, dataOf, type Game, type Objective, type Policy } from '../api.js';

export const SIDES = ['fast', 'slow'] as const;
export type Side = (typeof SIDES)[number];

export interface GameSettings {
  objective: Objective;
  /** The speed ratio, as typed. */
  s: string;
  player: Policy | 'you';
  /** A setting of the policy `reserve`: the worst ratio that it may risk. Empty for the default. */
  maxRatio: string;
}

export interface Moves {
  moves: Side[];
  /** Whether to repeat the final move until the adversary offers its last job. */
  repeat?: boolean;
}

/** Writes moves for the page's address: "f" for fast, "s" for slow, and a final "*" to repeat. */
export function formatMoves({ moves, repeat }: Moves): string {
  return moves.map((side) => side[0]).join('') + (repeat ? '*' : '');
}

export function parseMoves(text: string): Moves {
  const moves = (text.match(/[fs]/g) ?? []).map((letter): Side => (letter === 'f' ? 'fast' : 'slow'));
  return { moves, repeat: text.endsWith('*') || undefined };
}

/** The service's reply, with the settings that it was requested for. */
export interface Match extends Game {
  settings: GameSettings;
  /** The jobs that have been put on a machine, with their start and finish times. */
  placed: PlacedJob[];
}

export interface PlacedJob {
  seq: number;
  size: number;
  last: boolean;
  machine: Side;
  start: number;
  finish: number;
}

export async function play(settings: GameSettings, moves: Moves, signal: AbortSignal): Promise<Match> {
  const { objective, s, player, maxRatio } = settings;
  const playerFields =
    player === 'you'
      ? moves
      : { policy: player, maxRatio: (player === 'reserve' && maxRatio.trim()) || undefined };
  const body = { objective, speedRatio: s.trim(), ...playerFields };
  const game = await dataOf(api.POST('/v1/adversary', { body, signal }));

  const loads = { fast: 0, slow: 0 };
  const placed = game.jobs.flatMap(({ size, last, machine }, i) => {
    if (machine === null) return [];
    const side = machine as Side;
    const start = loads[side];
    loads[side] += timeOn(side, size, settings);
    return { seq: i + 1, size, last, machine: side, start, finish: loads[side] };
  });
  return { ...game, settings, placed };
}

export function timeOn(side: Side, size: number, { s }: GameSettings): number {
  return side === 'fast' ? size : size * Number(s);
}

export function loadOf(side: Side, placed: Match['placed']): number {
  return placed.findLast(({ machine }) => machine === side)?.finish ?? 0;
}

/** Draws the first `count` jobs. Once those are the whole of a finished game, the best schedule is drawn below them. */
export function matchChart(match: Match, count: number, width: number): string {
  const { objective, player } = match.settings;
  const placed = match.placed.slice(0, count);
  const isOver = match.done && count === match.jobs.length;
  const indicesOf = (sides: string[]): number[] => sides.map((side) => SIDES.indexOf(side as Side));
  const loads = SIDES.map((side) => loadOf(side, placed));

  const panels: Panel[] = [
    {
      label: player === 'you' ? 'You' : player,
      value: objective === 'min-max' ? Math.max(...loads) : Math.min(...loads),
      assignment: indicesOf(placed.map(({ machine }) => machine)),
      ratio: isOver ? match.ratio : null,
    },
  ];
  if (isOver)
    panels.push({
      label: bestLabel(match.optimumStatus),
      value: match.optimum!,
      assignment: indicesOf(match.optimalAssignment!),
    });
  return scheduleChart({
    title: formatCount(count, 'job'),
    objective,
    machines: SIDES.map((name) => ({ name, speed: 1 / timeOn(name, 1, match.settings) })),
    sizes: placed.map(({ size }) => size),
    panels,
    lastJob: isOver ? count - 1 : null,
    notice: isOver ? null : 'The best schedule appears after the last job.',
    width,
  });
}
