import type { Solution } from '../../scheduling/bounded-schedule.js';
import { beats, rankedSpeeds, type SchedulingModel, type Work } from '../../scheduling/model.js';
import { type Budget, untilSpent } from '../budget.js';
import { longestFirst } from '../longest-first.js';
import { descendingOrder, SortedSizes } from '../sorted-sizes.js';
import { portfolioFor } from './portfolio.js';
import { SearchState } from './search-state.js';
import { interleave } from './interleaving.js';

/** Sorting and longest first. */
const WORK_TO_START_PER_JOB = 800;

/** Starts from longest first, whatever the budget, and lets the methods close in from both sides. */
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

/** The same machines, numbered from the fastest. */
export function inRankOrder(model: SchedulingModel): SchedulingModel {
  return { ...model, speeds: rankedSpeeds(model), ranking: model.ranking.map((_, rank) => rank) };
}
