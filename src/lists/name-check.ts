import { LIMITS } from '../limits.js';
import type { ReadOptions } from './format.js';

/**
 * Says why a job's name is invalid, or returns null if it is valid. Only batches store names, so their limit is
 * lower.
 */
export function nameError(name: string, { purpose }: ReadOptions): string | null {
  const maxLength = purpose === 'batch' ? LIMITS.nameLength : LIMITS.unstoredNameLength;
  // The limit counts code points, each of which takes one or two units of `length`.
  if (name.length > maxLength && Array.from(name.slice(0, 2 * maxLength + 1)).length > maxLength)
    return `name must not have more than ${maxLength} characters.`;
  // Postgres cannot store NUL, and UTF-8 cannot encode half of a surrogate pair.
  return /[\0\p{Surrogate}]/u.test(name)
    ? 'name must be text without NUL characters or unpaired surrogates.'
    : null;
}
