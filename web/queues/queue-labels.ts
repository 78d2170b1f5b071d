import { formatCount } from '../../src/number-format.js';
import type { Queue } from '../api.js';

/** An id starts with the time, so its end tells queues apart best. */
export const nameOf = ({ suite, id }: Queue): string => suite?.trim() || `Queue ${id.slice(-6)}`;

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
