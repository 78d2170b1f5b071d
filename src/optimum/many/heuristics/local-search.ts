import { Random } from '../random.js';
import type { Search } from '../search-state.js';
import { attempt, type Steps } from '../interleaving.js';
import { Draft } from './working-schedule.js';
import { MAX_ITEMS } from './nearest-subset.js';

const SPLITS_PER_TURN = 16;
const MIN_WORK_BETWEEN_OFFERS = 1e7;
const FIRST_JOBS_IN_PLAY = 14;
const MAX_FAILURES = 40;
/** After this many failures for each machine, a split is taken even if it does typical harm. */
const PATIENCE = 10;
/** The part of the splits that start from any machine, to move room around. */
const STIR = 0.25;

/** Local search, which finds most schedules: it splits the jobs of two machines anew, over and over. */
export function* resplit(search: Search): Steps {
  const random = new Random();
  const draft = new Draft(search, random);
  while (!search.isOver) {
    draft.adopt(search.best.assignment);
    yield* levelAndOffer(search, draft, random);
    if (yield* wander(search, draft, random)) search.offer(draft.assignment());
    yield;
  }
}

/** Completes another method's placement, levels it, and offers it. */
export function* polish(search: Search, placed: ArrayLike<number>): Steps {
  const random = new Random();
  const draft = new Draft(search, random);
  draft.adopt(search.complete(placed).assignment);
  yield* levelAndOffer(search, draft, random);
}

/** An offer takes a pass over the jobs, so one is due after a few times that work. */
function* levelAndOffer(search: Search, draft: Draft, random: Random): Steps {
  const due = MIN_WORK_BETWEEN_OFFERS + 3 * search.jobs.count * search.workPerJob;
  yield* attempt(level(search, draft, random), search.meter, (done) => done < due);
  search.offer(draft.assignment());
  yield;
}

/** Evens out the worst machine with others, until no partner helps. */
function* level(search: Search, draft: Draft, random: Random): Steps {
  const { sign, work } = draft;
  const speeds = search.model.speeds.map(Number);
  const machines = work.length;
  const strain = (machine: number, shift = 0): number => (sign * (work[machine]! + shift)) / speeds[machine]!;
  for (let splits = 1, failures = 0; failures < Math.min(machines + 4, MAX_FAILURES); splits++) {
    if (splits % SPLITS_PER_TURN === 0) yield;
    search.meter.spend(8 * machines);
    let [worst, easiest] = [0, 0];
    for (let machine = 1; machine < machines; machine++) {
      if (strain(machine) > strain(worst)) worst = machine;
      if (strain(machine) < strain(easiest)) easiest = machine;
    }
    if (worst === easiest) return;
    const partner = failures === 0 ? easiest : (worst + 1 + random.below(machines - 1)) % machines;
    const share = speeds[worst]! / (speeds[worst]! + speeds[partner]!);
    const wanted = (work[worst]! + work[partner]!) * share - work[worst]!;
    const most = Math.min(FIRST_JOBS_IN_PLAY + 2 * failures, jobsInPlay(draft, Math.abs(wanted)));
    const shift = draft.propose(worst, partner, wanted, most);
    if (Math.max(strain(worst, shift), strain(partner, -shift)) < strain(worst)) {
      draft.accept();
      failures = 0;
    } else failures++;
  }
}

/**
 * Seeks to beat the best schedule by lessening the total by which machines miss their targets. Splits
 * that merely pass a miss on are taken too, and so are ever worse ones while it is stuck. Returns
 * whether it got there before another method did.
 */
function* wander(search: Search, draft: Draft, random: Random): Steps<boolean> {
  const { sign, work } = draft;
  const { better } = search;
  const targets = draft.rounded(better);
  const machines = work.length;
  const miss = (machine: number, shift = 0): number =>
    Math.max(0, sign * (work[machine]! + shift - targets[machine]!));
  const slack = sign * targets.reduce((total, target, machine) => total + target - work[machine]!, 0);
  const most = jobsInPlay(draft, slack / machines);
  let typicalHarm = 0;
  let stuck = 0;

  for (let splits = 1; search.better === better; splits++) {
    if (splits % SPLITS_PER_TURN === 0) yield;
    search.meter.spend(60 + machines);
    let first = random.below(machines);
    if (random.fraction() >= STIR) {
      for (let tried = 0; miss(first) === 0; first = first + 1 === machines ? 0 : first + 1) {
        if (++tried === machines) return true;
      }
    }
    const second = (first + 1 + random.below(machines - 1)) % machines;
    // Any shift between these two is as good as the pair can get.
    const [fillsFirst, fillsSecond] = [targets[first]! - work[first]!, work[second]! - targets[second]!];
    const wanted = fillsFirst + random.fraction() * (fillsSecond - fillsFirst);
    const shift = draft.propose(first, second, wanted, most);
    const harm = miss(first, shift) + miss(second, -shift) - miss(first) - miss(second);
    if (harm <= 0) draft.accept();
    else if (harm <= (typicalHarm * stuck) / (PATIENCE * machines)) {
      draft.accept();
      stuck = 0;
    } else if (harm > 0) {
      typicalHarm += (harm - typicalHarm) / 64;
      stuck++;
    }
    if (harm < 0) stuck = 0;
  }
  return false;
}

/** Enough jobs that some split of them is likely to fall within the tolerance. */
function jobsInPlay({ sizes }: Draft, tolerance: number): number {
  const steps = sizes[sizes.length >> 2]! / Math.max(1, tolerance);
  const bits = 32 - Math.clz32(Math.min(steps, 1 << 30));
  return Math.min(MAX_ITEMS, Math.max(12, 8 + bits));
}
