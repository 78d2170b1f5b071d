import { ceilDiv, max } from '../../../scheduling/integers.js';
import type { Search } from '../search-state.js';

/** Of the largest demand. Finer grains give a closer bound, but longer fillings. */
const GRAINS_PER_DEMAND = 3000n;

/**
 * A simpler list that meets any demands that the jobs meet: the `kept` largest, and equal grains for the
 * others. Each machine's small jobs round up to whole grains, which takes less than one more grain for each.
 */
export function withGrains({ model, jobs, bound, meter }: Search, kept: number): bigint[] {
  const machines = BigInt(model.speeds.length);
  const sand = jobs.total - jobs.sumOfLargest(kept);
  const grain = max(1n, bound[0]! / GRAINS_PER_DEMAND);
  const grains = Number(ceilDiv(sand, grain) + machines - 1n);
  meter.spend(100 * (kept + grains));
  const sizes = [...jobs.sizes.slice(0, kept), ...Array.from({ length: grains }, () => grain)];
  return sizes.sort((a, b) => (a > b ? -1 : +(a < b)));
}
