import { Random } from '../random.js';
import type { SearchState } from '../search-state.js';
import { runWhile, type Steps } from '../interleaving.js';
import { WorkingSchedule } from './working-schedule.js';
import { MAX_ITEMS } from './nearest-subset.js';

const SPLITS_PER_STEP = 16;
const MIN_WORK_BETWEEN_OFFERS = 1e7;
const INITIAL_JOBS_PER_SPLIT = 14;
const MAX_FAILURES = 40;
/** After this many failures for each machine, a split is taken even if it does typical harm. */
const REJECTIONS_PER_MACHINE = 10;
/** The part of the splits that start from any machine, to move room around. */
const RANDOM_START_RATE = 0.25;

/** Local search, which finds most schedules: it splits the jobs of two machines anew, over and over. */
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

/** Completes another method's placement, levels it, and offers it. */
export function* improvePlacement(search: SearchState, placed: ArrayLike<number>): Steps {
  const random = new Random();
  const schedule = new WorkingSchedule(search, random);
  schedule.load(search.complete(placed).assignment);
  yield* balanceAndOffer(search, schedule, random);
}

/** An offer takes a pass over the jobs, so one is due after a few times that work. */
function* balanceAndOffer(search: SearchState, schedule: WorkingSchedule, random: Random): Steps {
  const maxWork = MIN_WORK_BETWEEN_OFFERS + 3 * search.jobs.count * search.workPerJob;
  yield* runWhile(balance(search, schedule, random), search.meter, (done) => done < maxWork);
  search.offer(schedule.assignment());
  yield;
}

/** Evens out the worst machine with others, until no partner helps. */
function* balance(search: SearchState, schedule: WorkingSchedule, random: Random): Steps {
  const { sign, work } = schedule;
  const speeds = search.model.speeds.map(Number);
  const machines = work.length;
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
 * Seeks to beat the best schedule by lessening the total by which machines miss their targets. Splits
 * that merely pass a miss on are taken too, and so are ever worse ones while it is stuck. Returns
 * whether it got there before another method did.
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
    // Any shift between these two is as good as the pair can get.
    const [fillsFirst, fillsSecond] = [targets[first]! - work[first]!, work[second]! - targets[second]!];
    const wantedShift = fillsFirst + random.fraction() * (fillsSecond - fillsFirst);
    const shift = schedule.propose(first, second, wantedShift, maxJobs);
    const increase =
      violation(first, shift) + violation(second, -shift) - violation(first) - violation(second);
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

/** Enough jobs that some split of them is likely to fall within the tolerance. */
function jobsPerSplit({ sizes }: WorkingSchedule, tolerance: number): number {
  const steps = sizes[sizes.length >> 2]! / Math.max(1, tolerance);
  const bits = 32 - Math.clz32(Math.min(steps, 1 << 30));
  return Math.min(MAX_ITEMS, Math.max(12, 8 + bits));
}
