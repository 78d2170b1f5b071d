/** The work that each effort allows, as the seconds that it takes on an idle core, once the code is warm. */
const SECONDS = [0.1, 0.3, 1, 4, 16];

export const EFFORT = { min: 1, default: 3, max: SECONDS.length };

export function secondsOfWork(effort: number): number {
  return SECONDS[effort - 1]!;
}
