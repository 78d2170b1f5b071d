// Translates two machines into the notation of Epstein and Ye's paper, so that an algorithm can be written as the paper
// has it.
//
// The paper has a slow machine with load M₁ and a fast one with load M₂. A job takes p on the fast machine and sp on
// the slow one, where s ≥ 1 is the speed ratio. To keep these exact, time is counted in *ticks*, which are chosen so
// that each machine needs a whole number of them for a unit of work.
import { nearestDouble } from '../decimal.js';
import type { Loads } from '../loads.js';
import type { Objective, SchedulingModel } from '../model.js';

export type Side = 'slow' | 'fast';
export type Pair<T> = Readonly<Record<Side, T>>;

export interface TwoMachines {
  objective: Objective;
  /** The time that each machine needs for a unit of work, so s = ticksPerUnit.slow / ticksPerUnit.fast. */
  ticksPerUnit: Pair<bigint>;
}

export function machineOf({ ranking }: SchedulingModel, side: Side): number {
  return ranking[side === 'fast' ? 0 : 1]!;
}

export function twoMachines(model: SchedulingModel): TwoMachines {
  const speedOf = (side: Side): bigint => model.speeds[machineOf(model, side)]!;
  return { objective: model.objective, ticksPerUnit: { slow: speedOf('fast'), fast: speedOf('slow') } };
}

/** The speed ratio s, as a double. */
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

/** Turns an algorithm in the paper's notation into a function that returns a machine's index. */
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
