// The grid bound refutes targets (see ../targets.ts) when nearly all job sizes are multiples of one number, the step.
// A machine's work is then close to a multiple of the step too, so the machine cannot use the part of its target that
// lies between two multiples. For example, if all sizes are multiples of 100, a capacity of 250 is worth only 200.
//
// Real lists are rarely that clean, so the bound allows for two kinds of exception. A "round" job may be off the grid
// by a tiny amount, such as floating-point noise. An "odd" job, such as an estimate among measured times, may be off
// by any amount.
import { abs, floorDiv, gcd, max, min, sum } from '../../../scheduling/integers.js';
import { likelyDivisors, residuesWith, type SortedSizes } from '../../sorted-sizes.js';
import { inOneStep, bisect } from '../choosing-targets.js';
import type { SearchState } from '../search-state.js';
import { signOf, type Targets } from '../targets.js';
import type { Steps } from '../interleaving.js';

/** The number of jobs sampled to guess a decimal step. Raising it makes the guess more reliable, and slower. */
const SAMPLE_SIZE = 16;
/**
 * The number of distinct residues that are tracked. Raising it keeps the bound strong with more odd jobs, and makes
 * each test slower.
 */
const MAX_RESIDUES = 16;
/** A size within step / 2^NOISE_BITS of a multiple of the step is round. Raising it makes more jobs count as odd. */
const NOISE_BITS = 20n;

/** The job sizes, summarised for one step. For max-min they are negated, so that every target is a capacity. */
interface Grid {
  step: bigint;
  /** The total size in whole steps. A round job counts as its nearest multiple, and an odd job is rounded down. */
  steps: bigint;
  /** The total distance of the round jobs from their nearest multiples. */
  noise: bigint;
  oddJobs: number;
  /** The remainders, modulo the step, of all subsets of the odd jobs. Null if there are more than MAX_RESIDUES. */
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

/**
 * Finds the largest power of ten, in the user's units, for which at least three quarters of a sample of the jobs are
 * round. Returns it as a step in the solver's units, in a list that is empty if there is no such power.
 */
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

/** Whether the capacities hold too few whole steps, or their usable parts add up to less than the jobs' total. */
function lacksRoom(
  { step, steps, noise, oddJobs, residues }: Grid,
  capacities: bigint[],
  total: bigint,
): boolean {
  if (sum(capacities.map((capacity) => floorDiv(capacity + noise, step))) < steps) return true;
  // The most work that fits in a capacity, if the machine's odd jobs leave this residue.
  const usable = (capacity: bigint, residue: bigint): bigint =>
    min(capacity, floorDiv(capacity + noise - residue, step) * step + residue + noise);
  const usableWithoutOddJobs = capacities.map((capacity) => usable(capacity, 0n));
  // A machine with an odd job may use more of its capacity, but at most `oddJobs` machines can have one.
  const gains = capacities.map(
    (capacity, i) =>
      (residues?.map((residue) => usable(capacity, residue)).reduce(max) ?? capacity) -
      usableWithoutOddJobs[i]!,
  );
  return sum(usableWithoutOddJobs) + sum(gains.sort((a, b) => Number(b - a)).slice(0, oddJobs)) < total;
}
