// The limits for a job that is lost, which means that the process running it ended with no result for it. A queue
// (leases.ts) and a fixed split of `lastcall run` apply the same limits.

/**
 * A job fails once it has been lost this many times. The job is then probably the cause. Raising it tolerates more
 * unrelated crashes, but lets such a job kill more workers. A constraint in the database repeats this number.
 */
const MAX_LOSSES = 3;

/**
 * After its first loss, a job goes out with at most this fraction of the jobs of its previous lease, rounded up.
 * Raising it saves leases, but a job that kills its worker then takes more other jobs down with it again.
 */
const LEASE_FRACTION_AFTER_LOSS = 1 / 4;

export const isLostForGood = ({ losses }: { losses: number }): boolean => losses >= MAX_LOSSES;

/** The largest lease that may include a job. A job on its last chance runs alone, so that no other fails with it. */
export function maxLeaseSize(losses: number, previousSize: number): number {
  if (losses === 0) return Infinity;
  return losses === MAX_LOSSES - 1 ? 1 : Math.ceil(LEASE_FRACTION_AFTER_LOSS * previousSize);
}
