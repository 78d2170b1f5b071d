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

export function outcomeOf({ passed }: Queue): 'running' | 'passed' | 'failed' {
  if (passed === null) return 'running';
  return passed ? 'passed' : 'failed';
}
