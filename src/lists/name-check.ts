import { LIMITS } from '../limits.js';
import type { ReadOptions } from './format.js';

/** What is wrong with a job's name, if anything. */
export function nameError(name: string, { purpose }: ReadOptions): string | null {
  const maxLength = purpose === 'batch' ? LIMITS.nameLength : LIMITS.unstoredNameLength;
  if (name.length > maxLength && Array.from(name.slice(0, 2 * maxLength + 1)).length > maxLength)
    return `name must not have more than ${maxLength} characters.`;
  // Postgres cannot store NUL, nor UTF-8 half of a surrogate pair.
  return /[\0\p{Surrogate}]/u.test(name)
    ? 'name must be text without NUL characters or unpaired surrogates.'
    : null;
}
