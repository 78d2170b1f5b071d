// A plan's effort, from 1 to 5, limits how long the search for a better plan goes on. The limit is counted in units of
// work and not by the clock, so that a slow machine and a fast one find the same plan.
/**
 * The work allowed at each effort, as the seconds that it takes on an idle core once the JIT compiler has warmed up.
 * Raising a value makes hard lists take longer, and can change their plans.
 */
const SECONDS = [0.1, 0.3, 1, 4, 16];

export const EFFORT = { min: 1, default: 3, max: SECONDS.length };

export function secondsOfWork(effort: number): number {
  return SECONDS[effort - 1]!;
}
