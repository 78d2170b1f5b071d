// Sizes are often round, but for float noise or a few odd ones such as estimates. A machine's work is
// then near a multiple of the grid too, and it cannot use the part of its target that lies between two.
import { abs, floorDiv, gcd, max, min, sum } from '../../../scheduling/integers.js';
import { likelyDivisors, residuesWith, type SortedSizes } from '../../sorted-sizes.js';
import { inOneStep, bisect } from '../choosing-targets.js';
import type { SearchState } from '../search-state.js';
import { signOf, type Targets } from '../targets.js';
import type { Steps } from '../interleaving.js';

const SAMPLE_SIZE = 16;
const MAX_RESIDUES = 16;
/** A size within this part of a step from the grid is round. */
const NOISE_BITS = 20n;

/** The jobs as a grid sees them. For demands they are negated, so that every target is a capacity. */
interface Grid {
  step: bigint;
  /** The total of the sizes in whole steps, with the odd ones rounded down. */
  steps: bigint;
  /** How far the round sizes are from the grid in all. */
  noise: bigint;
  oddJobs: number;
  /** How far past the grid some of the odd jobs together can be. Null if there are too many ways. */
  residues: bigint[] | null;
}

export function* boundByGrid(search: SearchState): Steps {
  const { jobs, meter, workPerJob } = search;
  const sign = BigInt(signOf(search.model));
  meter.spend(200 * workPerJob);
  for (const step of new Set([...likelyDivisors(jobs.sizes), ...decimalStep(jobs)])) {
    meter.spend(6 * workPerJob * jobs.count);
    const grid = gridOf(jobs.sizes, sign, step);
    const refutes = (targets: Targets): boolean => {
      meter.spend(search.workPerTargets * (1 + (grid.residues?.length ?? 0)));
      return lacksRoom(
        grid,
        targets.map((target) => sign * target),
        sign * jobs.total,
      );
    };
    yield* bisect(search, inOneStep(refutes));
  }
}

/** The largest power of ten, in the user's units, near whose multiples most of a sample lies. */
function decimalStep({ sizes, unit, count }: SortedSizes): bigint[] {
  const sample = Array.from({ length: SAMPLE_SIZE }, (_, i) => sizes[Math.floor((i * count) / SAMPLE_SIZE)]!);
  let found: bigint[] = [];
  for (let power = 10n; power <= sample[SAMPLE_SIZE / 2]! * unit; power *= 10n) {
    const step = power / gcd(power, unit);
    if (step > 1n && gridOf(sample, 1n, step).oddJobs <= SAMPLE_SIZE / 4) found = [step];
  }
  return found;
}

function gridOf(sizes: readonly bigint[], sign: bigint, step: bigint): Grid {
  const tolerance = step >> NOISE_BITS;
  const grid: Grid = { step, steps: 0n, noise: 0n, oddJobs: 0, residues: [0n] };
  for (const size of sizes) {
    const steps = floorDiv(sign * size + tolerance, step);
    const distance = abs(sign * size - steps * step);
    grid.steps += steps;
    if (distance <= tolerance) grid.noise += distance;
    else {
      grid.oddJobs++;
      grid.residues &&= residuesWith(grid.residues, distance, step);
      if (grid.residues && grid.residues.length > MAX_RESIDUES) grid.residues = null;
    }
  }
  return grid;
}

function lacksRoom(
  { step, steps, noise, oddJobs, residues }: Grid,
  capacities: bigint[],
  total: bigint,
): boolean {
  if (sum(capacities.map((capacity) => floorDiv(capacity + noise, step))) < steps) return true;
  const usable = (capacity: bigint, residue: bigint): bigint =>
    min(capacity, floorDiv(capacity + noise - residue, step) * step + residue + noise);
  const usableWithoutOddJobs = capacities.map((capacity) => usable(capacity, 0n));
  // Each odd job can let one machine use more.
  const gains = capacities.map(
    (capacity, i) =>
      (residues?.map((residue) => usable(capacity, residue)).reduce(max) ?? capacity) -
      usableWithoutOddJobs[i]!,
  );
  return sum(usableWithoutOddJobs) + sum(gains.sort((a, b) => Number(b - a)).slice(0, oddJobs)) < total;
}
