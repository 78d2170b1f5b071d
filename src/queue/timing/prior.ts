import type { Expectation, Machine, Prior } from '../records.js';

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
