import { LIMITS } from '../limits.js';
import type { ReadOptions } from './format.js';

/** What is wrong with a job's name, if anything. */
export function faultInName(name: string, { purpose }: ReadOptions): string | null {
  const most = purpose === 'batch' ? LIMITS.nameLength : LIMITS.unstoredNameLength;
  if (name.length > most && Array.from(name.slice(0, 2 * most + 1)).length > most)
    return `name must not have more than ${most} characters.`;
  // Postgres cannot store NUL, nor UTF-8 half of a surrogate pair.
  return /[\0\p{Surrogate}]/u.test(name)
    ? 'name must be text without NUL characters or unpaired surrogates.'
    : null;
}
