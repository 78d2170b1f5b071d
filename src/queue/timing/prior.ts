import type { Machine } from '../records.js';

/** What is believed before a queue's first result. It is stored with the queue, as JSON. */
export interface Prior {
  /** What a lease costs on a machine of speed 1 besides its jobs, in seconds. */
  leaseCost: number;
  /** Whether the sizes are known to be seconds on a machine of speed 1, as a suite's are. */
  inSeconds: boolean;
  /** How far a job strays from its estimate, as a logarithm. */
  scatter: number;
  /** For each machine that the queue was created with. */
  machines: Expectation[];
}

export interface Expectation {
  speed: number;
  /** The chance that its true speed is far from that. */
  surprise: number;
}

/** Of real test suites, from one run to the next. */
export const USUAL_SCATTER = 0.2;

/** Speeds that are all the same are mostly a default. Someone who gives unequal ones has looked. */
const SURPRISE_IF_EQUAL = 0.4;
const SURPRISE_IF_UNEQUAL = 0.1;

/** With nothing to go by but the declared speeds. */
export function asDeclared(machines: readonly Machine[]): Expectation[] {
  const areEqual = machines.every(({ speed }) => speed === machines[0]!.speed);
  const surprise = areEqual ? SURPRISE_IF_EQUAL : SURPRISE_IF_UNEQUAL;
  return machines.map(({ speed }) => ({ speed, surprise }));
}

/** Also for the machines that have been added since. */
export function expectationsOf(prior: Prior, machines: readonly Machine[]): Expectation[] {
  return machines.map(
    ({ speed }, machine) => prior.machines[machine] ?? { speed, surprise: SURPRISE_IF_EQUAL },
  );
}
