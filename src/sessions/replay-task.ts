import { max, sum } from '../scheduling/integers.js';
import { policiesFor, type PolicyName, replay } from '../scheduling/policies/index.js';
import type { Rules } from '../scheduling/rules.js';
import { parseSizeList, type SizeList } from '../scheduling/size-list.js';
import type { Task } from '../threads/task.js';

export interface ReplayInput {
  rules: Rules;
  sizes: SizeList;
  largestLast: boolean;
}

export interface Replays {
  promiseKept: boolean;
  /** `onSlow` is in the order of the request, wherever the largest job was played. */
  runs: { policy: PolicyName; total: bigint; slowWork: bigint; onSlow: Uint8Array }[];
}

export function replayAll({ rules, sizes: list, largestLast }: ReplayInput): Replays {
  const { sizes, unit } = parseSizeList(list);
  const largestAt = sizes.lastIndexOf(sizes.reduce(max));
  const lastAt = largestLast ? largestAt : sizes.length - 1;
  const played = [...sizes.toSpliced(lastAt, 1), sizes[lastAt]!];
  const total = sum(sizes) * unit;

  const runs = policiesFor(rules.objective).map((policy) => {
    const { sides, work } = replay(policy, rules, played);
    sides.splice(lastAt, 0, sides.pop()!);
    return {
      policy,
      total,
      slowWork: work.slow * unit,
      onSlow: Uint8Array.from(sides, (side) => Number(side === 'slow')),
    };
  });
  return { promiseKept: lastAt === largestAt, runs };
}

export const REPLAY: Task<ReplayInput, Replays> = { module: 'sessions/replay-task.js', run: replayAll };
