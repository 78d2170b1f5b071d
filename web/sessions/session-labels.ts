// How a session is named and described, both in the list of sessions and in its own view.
import { formatNumber, formatRatio } from '../../src/number-format.js';
import type { Session } from '../api.js';

/** The session's name, or else the end of its id. Ids start with a timestamp, so their ends differ the most. */
export const nameOf = ({ name, id }: Session): string => name?.trim() || `Session ${id.slice(-6)}`;

export function describeSetup({ policy, alpha, objective, machines, strict, adjusted }: Session): string {
  const outCount = machines.filter(({ available }) => !available).length;
  const fleet = `${machines.length} machines${outCount > 0 ? `, ${outCount} out` : ''}`;
  const rule = policy === 'alpha' && alpha !== null ? `alpha with α = ${formatNumber(alpha, 3)}` : policy;
  return [rule, objective, fleet, strict && 'strict', adjusted && 'adjusted'].filter(Boolean).join(' · ');
}

export const WHY_ADJUSTED =
  'No guarantee holds, because a job was pinned, had another size than was posted, or arrived while a machine was out.';

/** A warning that `cause`, such as "A pin", will end the session's guarantee. Undefined if there is none to lose. */
export function endsGuarantee({ guarantee, result }: Session, cause: string): string | undefined {
  const inForce = result ? result.guarantee : guarantee;
  return inForce === null ? undefined : `${cause} ends the guarantee of ${formatRatio(inForce)}.`;
}

/** Whether the guarantee needs the last job to be the largest. That is so if the policy keeps room for that job. */
export const needsPromise = ({ alpha, share }: Session): boolean => alpha !== null || share !== null;
