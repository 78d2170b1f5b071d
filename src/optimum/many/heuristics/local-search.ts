// Local search, which is the method that finds most of the solver's schedules. Its only move takes some jobs of two
// machines and splits them between the two again (working-schedule.ts). Starting from the best schedule so far, it
// alternates between two phases:
// 1. `balance` is a descent. It evens out the worst machine with a partner, and accepts only improvements.
// 2. `reduceViolation` escapes from the local optimum. It aims at the targets (see ../targets.ts) that would beat the
//   best schedule, and accepts some moves that make things worse.
import { Random } from '../random.js';
import type { SearchState } from '../search-state.js';
import { runWhile, type Steps } from '../interleaving.js';
import { WorkingSchedule } from './working-schedule.js';
import { MAX_ITEMS } from './nearest-subset.js';

/** The number of splits between yields. Raising it makes other methods wait longer for their next step. */
const SPLITS_PER_STEP = 16;
/** The work units that `balance` may always use before its result is offered. Raising it delays the offers. */
const MIN_WORK_BETWEEN_OFFERS = 1e7;
/** The most jobs in a split of `balance`, until a split fails. Raising it by two doubles the cost of such a split. */
const INITIAL_JOBS_PER_SPLIT = 14;
/** `balance` stops after at most this many failed splits in a row. Raising it tries more partners on many machines. */
const MAX_FAILURES = 40;
/**
 * After this many rejected splits per machine, `reduceViolation` accepts a split that raises the violation by a
 * typical amount. Raising it makes the search slower to leave a local optimum.
 */
const REJECTIONS_PER_MACHINE = 10;
/**
 * The fraction of splits that start from any machine, and not from one that misses its target. Raising it moves spare
 * room around more, and works less on the violations themselves.
 */
const RANDOM_START_RATE = 0.25;

export function* localSearch(search: SearchState): Steps {
  const random = new Random();
  const schedule = new WorkingSchedule(search, random);
  while (!search.isFinished) {
    schedule.load(search.best.assignment);
    yield* balanceAndOffer(search, schedule, random);
    if (yield* reduceViolation(search, schedule, random)) search.offer(schedule.assignment());
    yield;
  }
}

/** Completes another method's partial schedule, balances it, and offers the result. */
export function* improvePlacement(search: SearchState, placed: ArrayLike<number>): Steps {
  const random = new Random();
  const schedule = new WorkingSchedule(search, random);
  schedule.load(search.complete(placed).assignment);
  yield* balanceAndOffer(search, schedule, random);
}

/** An offer costs a pass over all the jobs, so balancing may take a few times that work before the offer is made. */
function* balanceAndOffer(search: SearchState, schedule: WorkingSchedule, random: Random): Steps {
  const maxWork = MIN_WORK_BETWEEN_OFFERS + 3 * search.jobs.count * search.workPerJob;
  yield* runWhile(balance(search, schedule, random), search.meter, (done) => done < maxWork);
  search.offer(schedule.assignment());
  yield;
}

/**
 * Repeatedly evens out the worst machine with a partner: first the best machine, and after a failure a random one,
 * with more jobs in the split. Stops after several failures in a row.
 */
function* balance(search: SearchState, schedule: WorkingSchedule, random: Random): Steps {
  const { sign, work } = schedule;
  const speeds = search.model.speeds.map(Number);
  const machines = work.length;
  // A machine's load after `shift` is added to its work. It is negated for max-min, so that higher is always worse.
  const signedLoad = (machine: number, shift = 0): number =>
    (sign * (work[machine]! + shift)) / speeds[machine]!;
  for (let splits = 1, failures = 0; failures < Math.min(machines + 4, MAX_FAILURES); splits++) {
    if (splits % SPLITS_PER_STEP === 0) yield;
    search.meter.spend(8 * machines);
    let [worst, best] = [0, 0];
    for (let machine = 1; machine < machines; machine++) {
      if (signedLoad(machine) > signedLoad(worst)) worst = machine;
      if (signedLoad(machine) < signedLoad(best)) best = machine;
    }
    if (worst === best) return;
    const partner = failures === 0 ? best : (worst + 1 + random.below(machines - 1)) % machines;
    const share = speeds[worst]! / (speeds[worst]! + speeds[partner]!);
    const wantedShift = (work[worst]! + work[partner]!) * share - work[worst]!;
    const maxJobs = Math.min(
      INITIAL_JOBS_PER_SPLIT + 2 * failures,
      jobsPerSplit(schedule, Math.abs(wantedShift)),
    );
    const shift = schedule.propose(worst, partner, wantedShift, maxJobs);
    if (Math.max(signedLoad(worst, shift), signedLoad(partner, -shift)) < signedLoad(worst)) {
      schedule.accept();
      failures = 0;
    } else failures++;
  }
}

/**
 * Tries to beat the best schedule by reducing the total violation, where a machine's violation is the amount by which
 * it misses its target. A split that does not raise the total is always accepted, even if it only moves a violation
 * to another machine. A split that raises the total is accepted up to a threshold, which grows with every rejection.
 *
 * Returns true when no violation is left, or false if another method improves the best schedule first.
 */
function* reduceViolation(search: SearchState, schedule: WorkingSchedule, random: Random): Steps<boolean> {
  const { sign, work } = schedule;
  const { improving } = search;
  const targets = schedule.roundTargets(improving);
  const machines = work.length;
  const violation = (machine: number, shift = 0): number =>
    Math.max(0, sign * (work[machine]! + shift - targets[machine]!));
  const slack = sign * targets.reduce((total, target, machine) => total + target - work[machine]!, 0);
  const maxJobs = jobsPerSplit(schedule, slack / machines);
  let typicalIncrease = 0;
  let rejections = 0;

  for (let splits = 1; search.improving === improving; splits++) {
    if (splits % SPLITS_PER_STEP === 0) yield;
    search.meter.spend(60 + machines);
    let first = random.below(machines);
    if (random.fraction() >= RANDOM_START_RATE) {
      for (let tried = 0; violation(first) === 0; first = first + 1 === machines ? 0 : first + 1) {
        if (++tried === machines) return true;
      }
    }
    const second = (first + 1 + random.below(machines - 1)) % machines;
    // These two shifts bring the first or the second machine exactly to its target. Any shift between them gives the
    // pair its lowest possible violation.
    const [fillsFirst, fillsSecond] = [targets[first]! - work[first]!, work[second]! - targets[second]!];
    const wantedShift = fillsFirst + random.fraction() * (fillsSecond - fillsFirst);
    const shift = schedule.propose(first, second, wantedShift, maxJobs);
    const increase =
      violation(first, shift) + violation(second, -shift) - violation(first) - violation(second);
    // If there is no other split, `increase` is NaN and none of these branches is taken.
    if (increase <= 0) schedule.accept();
    else if (increase <= (typicalIncrease * rejections) / (REJECTIONS_PER_MACHINE * machines)) {
      schedule.accept();
      rejections = 0;
    } else if (increase > 0) {
      typicalIncrease += (increase - typicalIncrease) / 64;
      rejections++;
    }
    if (increase < 0) rejections = 0;
  }
  return false;
}

/**
 * How many jobs a split needs so that one of their subsets is likely to come within `tolerance` of the wanted sum.
 * That is about 8 + log₂(typical size / tolerance), kept between 12 and MAX_ITEMS.
 */
function jobsPerSplit({ sizes }: WorkingSchedule, tolerance: number): number {
  const steps = sizes[sizes.length >> 2]! / Math.max(1, tolerance);
  const bits = 32 - Math.clz32(Math.min(steps, 1 << 30));
  return Math.min(MAX_ITEMS, Math.max(12, 8 + bits));
}
