// The paper's notation: a slow and a fast machine, a speed ratio s, and loads M1 and M2.
import { nearestDouble } from '../decimal.js';
import type { Loads } from '../loads.js';
import type { Objective, SchedulingModel } from '../model.js';

export type Side = 'slow' | 'fast';
export type Pair<T> = Readonly<Record<Side, T>>;

/** s = pace.slow / pace.fast. A unit of work takes `pace[side]` ticks, so every load is a whole number of ticks. */
export interface TwoMachines {
  objective: Objective;
  ticksPerUnit: Pair<bigint>;
}

export function machineOf({ ranking }: SchedulingModel, side: Side): number {
  return ranking[side === 'fast' ? 0 : 1]!;
}

export function twoMachines(model: SchedulingModel): TwoMachines {
  const speedOf = (side: Side): bigint => model.speeds[machineOf(model, side)]!;
  return { objective: model.objective, ticksPerUnit: { slow: speedOf('fast'), fast: speedOf('slow') } };
}

export function sOf({ ticksPerUnit }: TwoMachines): number {
  return nearestDouble(ticksPerUnit.slow, ticksPerUnit.fast);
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
  model: SchedulingModel,
  algorithm: (arrival: Arrival) => Side,
): (loads: Loads, size: bigint, last: boolean) => number {
  const { slow, fast } = twoMachines(model).ticksPerUnit;
  return (loads, size, last) => {
    const m1 = loads.workOn(machineOf(model, 'slow')) * slow;
    const m2 = loads.workOn(machineOf(model, 'fast')) * fast;
    return machineOf(model, algorithm({ m1, m2, p: size * fast, sp: size * slow, last }));
  };
}
