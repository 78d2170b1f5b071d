// The paper's notation: a slow and a fast machine, a speed ratio s, and loads M1 and M2.
import { nearestDouble } from '../decimal.js';
import type { Loads } from '../loads.js';
import type { Objective, Rules } from '../model.js';

export type Side = 'slow' | 'fast';
export type Pair<T> = Readonly<Record<Side, T>>;

/** s = pace.slow / pace.fast. A unit of work takes `pace[side]` ticks, so every load is a whole number of ticks. */
export interface TwoMachines {
  objective: Objective;
  pace: Pair<bigint>;
}

export function machineOf({ ranking }: Rules, side: Side): number {
  return ranking[side === 'fast' ? 0 : 1]!;
}

export function twoMachines(rules: Rules): TwoMachines {
  const speedOf = (side: Side): bigint => rules.speeds[machineOf(rules, side)]!;
  return { objective: rules.objective, pace: { slow: speedOf('fast'), fast: speedOf('slow') } };
}

export function sOf({ pace }: TwoMachines): number {
  return nearestDouble(pace.slow, pace.fast);
}

/** What an algorithm sees when a job arrives, in ticks. */
export interface Arrival {
  /** The load of the slow machine. */
  m1: bigint;
  /** The load of the fast machine. */
  m2: bigint;
  /** The job's time on the fast machine. */
  p: bigint;
  /** The job's time on the slow machine. */
  sp: bigint;
  last: boolean;
}

/** Lets an algorithm in this notation choose among machine indices. */
export function chooserOf(
  rules: Rules,
  algorithm: (arrival: Arrival) => Side,
): (loads: Loads, size: bigint, last: boolean) => number {
  const { slow, fast } = twoMachines(rules).pace;
  return (loads, size, last) => {
    const m1 = loads.workOn(machineOf(rules, 'slow')) * slow;
    const m2 = loads.workOn(machineOf(rules, 'fast')) * fast;
    return machineOf(rules, algorithm({ m1, m2, p: size * fast, sp: size * slow, last }));
  };
}
