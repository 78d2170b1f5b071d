// The text around the chart of a queue's round: its title, the machines' labels, the optimum's line and the notice.
import { formatCount, formatSeconds } from '../../number-format.js';
import type { RoundHeading } from '../../charts/round-layout.js';
import type { Queue } from '../../db/queries/queues/queues.js';
import type { MachineState } from '../../queue/queue-state.js';
import type { OptimumView } from '../../scheduling/optimum-view.js';
import { queueView } from './queues.js';

/** The states that the chart points out. `left` is not among them, because every machine leaves at the end. */
const ABSENT = new Set<MachineState>(['expected', 'gone']);

/** `optimum` is the latest round's optimum, if it has been computed. */
export function roundHeadingView(queue: Queue, optimum?: OptimumView): RoundHeading {
  const { suite, build, jobCount, round, passed, machines } = queueView(queue);
  const notices = [
    machines.some(({ measuredSpeed }) => measuredSpeed !== null) && 'A speed with ≈ is measured.',
    passed !== null && !optimum && 'The optimum appears once it has been worked out.',
  ];
  return {
    title: [suite ?? 'Queue', build, formatCount(jobCount, 'job')].filter(Boolean).join(' · '),
    label: `Round ${round}, ${passed === null ? 'running' : passed ? 'passed' : 'failed'}`,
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

function markOf({ status, value }: OptimumView): RoundHeading['mark'] {
  if (!value) return undefined;
  const name = status === 'optimal' ? 'optimum' : 'best found';
  return { time: value, words: `${name}, estimated: ${formatSeconds(value)}` };
}
