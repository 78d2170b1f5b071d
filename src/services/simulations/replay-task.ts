// Runs a whole list of jobs through every policy, for a simulation. It is a task of its own so that a long list can go
// to a worker thread.
import { largestOf, withLast } from '../../scheduling/largest-last.js';
import { policiesFor, type PolicyName, replay } from '../../scheduling/policies/index.js';
import type { SchedulingModel, Work } from '../../scheduling/model.js';
import { inDecimals, parseSizeList, type SizeList } from '../../scheduling/size-list.js';
import type { Task } from '../../threads/task.js';

export interface ReplayInput {
  model: SchedulingModel;
  sizes: SizeList;
  largestLast: boolean;
}

export interface Replays {
  promiseKept: boolean;
  /** Each `assignment` is in the order of the request, even if the largest job was moved to the end. */
  runs: { policy: PolicyName; work: Work; assignment: Uint8Array }[];
}

export function replayAll({ model, sizes: list, largestLast }: ReplayInput): Replays {
  const { sizes, unit } = parseSizeList(list);
  const largestAt = largestOf(sizes);
  const lastAt = largestLast ? largestAt : sizes.length - 1;
  const played = withLast(sizes, lastAt);

  const runs = policiesFor(model).map((policy) => {
    const { assignment, work } = replay(policy, model, played);
    // Move the machine of the job that was played last back to that job's place in the request.
    const lastMachine = assignment.at(-1)!;
    assignment.copyWithin(lastAt + 1, lastAt)[lastAt] = lastMachine;
    return { policy, work: inDecimals(work, unit), assignment };
  });
  return { promiseKept: lastAt === largestAt, runs };
}

export const REPLAY_TASK: Task<ReplayInput, Replays> = {
  module: 'services/simulations/replay-task.js',
  run: replayAll,
};
