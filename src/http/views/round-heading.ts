// The text around the chart of a queue's round: its title, the machines' labels, the optimum's line and the notice.
import { formatCount, formatSeconds } from '../../number-format.js';
import type { RoundHeading } from '../../charts/round-layout.js';
import type { Queue } from '../../db/queries/queues/queues.js';
import type { FinishedRound } from '../../db/queries/queues/rounds.js';
import type { MachineState } from '../../queue/queue-state.js';
import type { OptimumView } from '../../scheduling/optimum-view.js';

/** The states that the chart points out. `left` is not among them, because every machine leaves at the end. */
const ABSENT = new Set<MachineState>(['expected', 'gone']);

/** `finished` is the round to draw, or null for the latest one while it runs. */
export function roundHeadingView(queue: Queue, finished: FinishedRound | null): RoundHeading {
  const { suite, build, jobCount } = queue;
  const [round, passed] = [finished?.number ?? queue.round, finished?.verdict.passed ?? null];
  const optimum = finished?.analysis?.optimum;
  const machines = round === queue.round ? queue.machines : machinesOfEarlierRound(queue, finished!);
  const progress = machines.every(({ state }) => state === 'gone' || state === 'left')
    ? 'abandoned'
    : 'running';
  const notices = [
    machines.some(({ measuredSpeed }) => measuredSpeed !== null) && 'A speed with ≈ is measured.',
    passed !== null && !optimum && 'The optimum appears once it has been worked out.',
  ];
  return {
    title: [suite ?? 'Queue', build, formatCount(jobCount, 'job')].filter(Boolean).join(' · '),
    label: `Round ${round}, ${passed === null ? progress : passed ? 'passed' : 'failed'}`,
    machines: machines.map(({ name, speed, measuredSpeed, state }) => ({
      name,
      speed: measuredSpeed ?? speed,
      isMeasured: measuredSpeed !== null,
      absence: ABSENT.has(state) ? state : undefined,
    })),
    mark: optimum && markOf(optimum),
    notice: notices.filter(Boolean).join(' '),
  };
}

/** The queue's own row describes the machines in the latest round, and only an analysis does so for an earlier one. */
function machinesOfEarlierRound({ machines }: Queue, { analysis }: FinishedRound): Queue['machines'] {
  return machines.map(({ name, speed }) => {
    const measuredSpeed = analysis?.machines.find((each) => each.name === name)?.measuredSpeed ?? null;
    return { name, speed, measuredSpeed, state: 'left' };
  });
}

function markOf({ status, value }: OptimumView): RoundHeading['mark'] {
  if (!value) return undefined;
  const name = status === 'optimal' ? 'optimum' : 'best found';
  return { time: value, words: `${name}, estimated: ${formatSeconds(value)}` };
}
