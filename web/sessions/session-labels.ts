// How a session is named and described, both in the list of sessions and in its own view.
import type { Session } from '../api.js';

/** The session's name, or else the end of its id. Ids start with a timestamp, so their ends differ the most. */
export const nameOf = ({ name, id }: Session): string => name?.trim() || `Session ${id.slice(-6)}`;

export function describeSetup({ policy, objective, machines, strict, adjusted }: Session): string {
  const outCount = machines.filter(({ available }) => !available).length;
  const fleet = `${machines.length} machines${outCount > 0 ? `, ${outCount} out` : ''}`;
  return [policy, objective, fleet, strict && 'strict', adjusted && 'adjusted'].filter(Boolean).join(' · ');
}
