// How a queue is named and described, both in the list of queues and in its own view.
import { formatCount } from '../../src/number-format.js';
import type { Queue } from '../api.js';

/** The suite's name, or else the end of the id. Ids start with a timestamp, so their ends differ the most. */
export const nameOf = ({ suite, id }: Queue): string => suite?.trim() || `Queue ${id.slice(-6)}`;

/** For example "build 812 · round 2 · 4 machines". */
export function describeSetup({ build, round, machines, backups }: Queue): string {
  return [
    build !== null && `build ${build}`,
    round > 1 && `round ${round}`,
    formatCount(machines.length, 'machine'),
    backups && 'backups',
  ]
    .filter(Boolean)
    .join(' · ');
}

/** An unfinished queue has "no workers" until a machine joins it, and again if its build is cancelled. */
export function stateOf({ passed, machines }: Queue): 'running' | 'no workers' | 'passed' | 'failed' {
  if (passed !== null) return passed ? 'passed' : 'failed';
  return machines.some(({ state }) => state === 'working' || state === 'idle') ? 'running' : 'no workers';
}
