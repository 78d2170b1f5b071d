// Graham's longest processing time first (LPT) rule: take the jobs from the largest to the smallest, and give each to
// the best machine at that moment. The solvers never return a schedule that is worse than this one.
//
// The best machine can mean the one on which the job would end first, or the one on which it would start first. The
// two rules differ only on unequal speeds, where either can give the better schedule.
import { rankedSpeeds, type SchedulingModel, type Work } from '../scheduling/model.js';
import { Tournament } from './tournament.js';

export interface Schedule {
  work: Work;
  /** For each job, the index of its machine. */
  assignment: Uint8Array;
}

/** Returns the schedule of each rule, or a single schedule if all speeds are equal. Ties go to the faster machine. */
export function longestFirst(model: SchedulingModel, descending: readonly bigint[]): Schedule[] {
  const { speeds, ranking } = model;
  const schedule = (earliest: 'end' | 'start'): Schedule => {
    const tournament = new Tournament(rankedSpeeds(model));
    const assignment = new Uint8Array(descending.length);
    descending.forEach((size, job) => {
      // A job would start first on the machine where a job of size 0 would end first.
      const rank = tournament.firstToFinish(earliest === 'end' ? size : 0n);
      tournament.add(rank, size);
      assignment[job] = ranking[rank]!;
    });
    // The tournament numbers the machines from the fastest down, so map its numbers back to those of the model.
    return { work: speeds.map((_, machine) => tournament.work[ranking.indexOf(machine)]!), assignment };
  };
  const hasEqualSpeeds = speeds.every((speed) => speed === speeds[0]);
  return hasEqualSpeeds ? [schedule('start')] : [schedule('end'), schedule('start')];
}
