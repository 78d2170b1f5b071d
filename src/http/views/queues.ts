// Turns stored queues, their jobs and their finished rounds into the replies that schemas/queues.ts describes.
import type { QueueJob } from '../../db/queries/queues/queue-jobs.js';
import type { Queue } from '../../db/queries/queues/queues.js';
import type { FinishedRound } from '../../db/queries/queues/rounds.js';
import { attemptsOf } from '../../queue/queue-state.js';
import { PENDING } from '../../scheduling/optimum-view.js';
import type { Queue as QueueView, QueueJob as JobView, QueueResult } from '../schemas/queues.js';
import { csvRows } from './csv.js';

export function queueView(queue: Queue): QueueView {
  const {
    id,
    suite,
    build,
    round,
    jobCount,
    counts,
    machines,
    backups,
    leaseSeconds,
    retries,
    maxFailures,
    createdAt,
    finishedAt,
  } = queue;
  return {
    id,
    suite,
    build,
    round,
    state: finishedAt ? 'finished' : 'running',
    passed: finishedAt && counts.passed === jobCount,
    jobCount,
    counts,
    machines,
    backups,
    leaseSeconds,
    retries,
    maxFailures,
    createdAt: createdAt.toISOString(),
    finishedAt: finishedAt?.toISOString() ?? null,
  };
}

/** Rounds to the resolution of the database's clock. Any further digits would be floating-point noise. */
const toMicroseconds = (seconds: number | null): number | null => seconds && Number(seconds.toFixed(6));

export function queueJobView(job: QueueJob): JobView {
  const { name, state, machineName: machine, size, round, lease, losses, message, flaky } = job;
  const [start, finish] = [toMicroseconds(job.start), toMicroseconds(job.finish)];
  return {
    name,
    state,
    machine,
    start,
    finish,
    size,
    round,
    lease: state === 'waiting' ? null : lease,
    losses,
    message,
    attempts: attemptsOf(job),
    flaky,
  };
}

/** Programs read these columns by position and count them, so the newer fields of a job are only in JSON. */
const COLUMNS = ['name', 'state', 'machine', 'start', 'finish', 'size', 'round', 'lease', 'losses'];

export async function* queueJobsCsv(parts: AsyncIterable<QueueJob[]>): AsyncGenerator<string> {
  yield `${COLUMNS.join(',')}\n`;
  for await (const part of parts) yield csvRows(COLUMNS, part.map(queueJobView));
}

/** The fields of a result whose analysis is still being computed. */
const UNMEASURED = {
  optimum: PENDING,
  fixedPlan: null,
  leaseCount: null,
  leaseCost: null,
  longestJob: null,
  machines: [],
};

export function queueResultView({ number, verdict, achieved, analysis }: FinishedRound): QueueResult {
  const best = analysis?.optimum.value;
  return {
    round: number,
    ...verdict,
    achieved,
    ratio: best ? achieved / best : null,
    searching: !analysis,
    ...(analysis ?? UNMEASURED),
  };
}
