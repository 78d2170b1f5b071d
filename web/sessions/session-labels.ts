// How a session is named and described, both in the list of sessions and in its own view.
import type { Session } from '../api.js';

/** The session's name, or else the end of its id. Ids start with a timestamp, so their ends differ the most. */
export const nameOf = ({ name, id }: Session): string => name?.trim() || `Session ${id.slice(-6)}`;

export function describeSetup({ policy, objective, machines, strict }: Session): string {
  return [policy, objective, `${machines.length} machines`, ...(strict ? ['strict'] : [])].join(' · ');
}
