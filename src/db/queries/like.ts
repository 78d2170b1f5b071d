// Users' text in LIKE patterns. Prisma too puts the text of `contains` and `startsWith` into a pattern as it is.

/** Escapes the three characters that have a meaning in a pattern. */
export const escapeLike = (text: string): string => text.replaceAll(/[\\%_]/g, '\\$&');

/** For a raw ILIKE: the pattern that finds the text anywhere, or null if there is nothing to search for. */
export const patternFor = (search?: string): string | null => (search ? `%${escapeLike(search)}%` : null);

/** The same search, as a condition of Prisma's model API. */
export function containing(search: string): { contains: string; mode: 'insensitive' } {
  return { contains: escapeLike(search), mode: 'insensitive' };
}
