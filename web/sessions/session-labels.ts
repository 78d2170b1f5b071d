import type { Session } from '../api.js';

/** An id starts with the time, so its end tells sessions apart best. */
export const nameOf = ({ name, id }: Session): string => name?.trim() || `Session ${id.slice(-6)}`;

export function describeSetup({ policy, objective, machines, strict }: Session): string {
  return [policy, objective, `${machines.length} machines`, ...(strict ? ['strict'] : [])].join(' · ');
}
