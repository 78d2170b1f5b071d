import { Loads } from '../scheduling/loads.js';
import type { Rules, Work } from '../scheduling/rules.js';

export interface Schedule {
  work: Work;
  /** One byte for each job: its machine. */
  assignment: Uint8Array;
}

/**
 * Longest first has two readings: a job goes where it would end first, or where it would start first.
 * They differ only on unequal speeds, where either can be the better one.
 */
export function longestFirst(rules: Rules, descending: readonly bigint[]): Schedule[] {
  const schedule = (lookAhead: (size: bigint) => bigint): Schedule => {
    const loads = new Loads(rules);
    const assignment = Uint8Array.from(descending, (size) => {
      const machine = loads.firstToFinish(lookAhead(size));
      loads.add(machine, size);
      return machine;
    });
    return { work: loads.work(), assignment };
  };
  const byStart = schedule(() => 0n);
  return rules.speeds.every((speed) => speed === 1n) ? [byStart] : [schedule((size) => size), byStart];
}
