// The entry to the exact solver for three or more machines. It looks for the schedule with the lowest maximum load
// (min-max) or the highest minimum load (max-min), where a machine's load is its work divided by its speed.
//
// The problem is NP-hard, so the solver works from both sides: it keeps the best schedule found and a proved bound
// (search-state.ts), and a portfolio of methods improves one or the other (portfolio.ts) until they are equal or the
// budget runs out. The methods all see the jobs largest first and the machines fastest first. This file puts the
// input in that order, and translates the result back.
import type { Solution } from '../../scheduling/bounded-schedule.js';
import { beats, rankedSpeeds, type SchedulingModel, type Work } from '../../scheduling/model.js';
import { type Budget, untilSpent } from '../budget.js';
import { longestFirst } from '../longest-first.js';
import { descendingOrder, SortedSizes } from '../sorted-sizes.js';
import { portfolioFor } from './portfolio.js';
import { SearchState } from './search-state.js';
import { interleave } from './interleaving.js';

/** The work units charged per job for sorting and for longest first. Raising it leaves less budget for the search. */
const WORK_TO_START_PER_JOB = 800;

/**
 * Returns the best schedule found within the budget, and a proved bound. The search starts from the longest-first
 * schedule, which is computed even if the budget is zero.
 */
export function solveMany(model: SchedulingModel, sizes: readonly bigint[], budget: Budget): Solution {
  const order = descendingOrder(sizes);
  const jobs = new SortedSizes(Array.from({ length: order.length }, (_, i) => sizes[order[i]!]!));
  const ranked = inRankOrder(model);
  const initial = longestFirst(ranked, jobs.sizes).reduce((a, b) => (beats(ranked, b.work, a.work) ? b : a));
  const search = new SearchState(ranked, jobs, initial, budget);
  untilSpent(() => {
    budget.spend(jobs.count * WORK_TO_START_PER_JOB);
    interleave(portfolioFor(search), search.meter, () => search.isFinished);
  });

  const { ranking } = model;
  // Jobs of size 0 stay on the fastest machine.
  const assignment = new Uint8Array(sizes.length).fill(ranking[0]!);
  order.forEach((job, i) => (assignment[job] = ranking[search.best.assignment[i]!]!));
  const inCallerTerms = (work: Work): Work =>
    work.map((_, machine) => work[ranking.indexOf(machine)]! * jobs.unit);
  return { work: inCallerTerms(search.best.work), bound: inCallerTerms(search.bound), assignment };
}

/** Returns the same model with its machines renumbered from the fastest to the slowest. */
export function inRankOrder(model: SchedulingModel): SchedulingModel {
  return { ...model, speeds: rankedSpeeds(model), ranking: model.ranking.map((_, rank) => rank) };
}
