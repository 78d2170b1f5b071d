import { rankedSpeeds, type SchedulingModel, type Work } from '../scheduling/model.js';
import { Tournament } from './tournament.js';

export interface Schedule {
  work: Work;
  /** One byte for each job: its machine. */
  assignment: Uint8Array;
}

/**
 * Longest first has two readings: a job goes where it would end first, or where it would start first.
 * They differ only on unequal speeds, where either can be the better one.
 */
export function longestFirst(model: SchedulingModel, descending: readonly bigint[]): Schedule[] {
  const { speeds, ranking } = model;
  const schedule = (earliest: 'end' | 'start'): Schedule => {
    const tournament = new Tournament(rankedSpeeds(model));
    const assignment = new Uint8Array(descending.length);
    descending.forEach((size, job) => {
      const rank = tournament.firstToFinish(earliest === 'end' ? size : 0n);
      tournament.add(rank, size);
      assignment[job] = ranking[rank]!;
    });
    return { work: speeds.map((_, machine) => tournament.work[ranking.indexOf(machine)]!), assignment };
  };
  const hasEqualSpeeds = speeds.every((speed) => speed === speeds[0]);
  return hasEqualSpeeds ? [schedule('start')] : [schedule('end'), schedule('start')];
}
