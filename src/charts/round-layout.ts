// A round of a queue as it really ran: with gaps, failures, and leases that came to nothing.
import type { Lease, Round, JobStatus } from '../queue/records.js';
import { type Block, type Layout, NAMED_IN_A_RUN, THINNEST, thinLimit } from './schedule-layout.js';

export interface RoundHistory {
  now: number;
  /** Null until something has happened in it. */
  round: Round | null;
  /** Its jobs that have a result. */
  finishedJobs: JobStatus[];
  /** Its leases that are held, or ended otherwise than by their results. */
  unreportedLeases: Lease[];
}

const LEASE_KINDS: Partial<Record<Lease['state'], Block['kind']>> = { held: 'running', lost: 'lost' };

/** Later kinds are drawn over earlier ones, so that no failure is hidden. */
const LAYERS: Block['kind'][] = ['dropped', 'running', 'run', 'job', 'failed', 'lost'];

/** What a chart says of a round, besides what ran. */
export interface RoundHeading extends Pick<Layout, 'title' | 'machines' | 'mark' | 'notice'> {
  label: string;
  width?: number;
}

export function layOutRound(
  { now, round, finishedJobs, unreportedLeases }: RoundHistory,
  { label, width = 900, ...heading }: RoundHeading,
): Layout {
  const origin = round?.firstLeaseAt ?? now;
  const longest = (round?.finishedAt ?? now) - origin;
  const minVisibleSeconds = (longest * THINNEST) / width;
  const thinSeconds = thinLimit(
    Float64Array.from(finishedJobs, ({ start, finish }) => finish! - start!),
    minVisibleSeconds,
  );

  const spans = heading.machines.map((): Block[] => []);
  for (const { machine, state, startedAt, endedAt, jobs } of unreportedLeases) {
    const [start, end] = [startedAt - origin, (endedAt ?? now) - origin];
    spans[machine]?.push({ kind: LEASE_KINDS[state] ?? 'dropped', start, end, count: jobs.length, jobs });
  }
  for (const { machine, job, state, start, finish } of finishedJobs) {
    const kind = state === 'failed' ? 'failed' : finish! - start! > thinSeconds ? 'job' : 'run';
    spans[machine!]?.push({ kind, start: start!, end: finish!, count: 1, jobs: [job] });
  }
  const rows = spans.map((row) =>
    LAYERS.flatMap((kind) =>
      mergeThinSpans(
        row.filter((span) => span.kind === kind),
        thinSeconds,
        minVisibleSeconds,
      ),
    ),
  );
  for (const block of rows.flat()) if (block.kind === 'run' && block.count === 1) block.kind = 'job';

  const notice = round?.firstLeaseAt === null || !round ? 'No job has been handed out yet.' : heading.notice;
  const panels = [{ label, value: longest, rows }];
  return { ...heading, objective: 'min-max', isClocked: true, width, longest, notice, panels };
}

/** Spans of one kind, with thin neighbours as one block unless the gap between them would show. */
function mergeThinSpans(spans: Block[], thinSeconds: number, minVisibleSeconds: number): Block[] {
  const blocks: Block[] = [];
  let previousIsThin = false;
  for (const { jobs, ...span } of spans.sort((a, b) => a.start - b.start)) {
    const previous = blocks.at(-1);
    const isThin = span.end - span.start <= thinSeconds;
    if (previousIsThin && isThin && span.start - previous!.end <= minVisibleSeconds) {
      previous!.end = Math.max(previous!.end, span.end);
      previous!.count += span.count;
      previous!.jobs.push(...jobs.slice(0, NAMED_IN_A_RUN - previous!.jobs.length));
    } else blocks.push({ ...span, jobs: jobs.slice(0, NAMED_IN_A_RUN) });
    previousIsThin = isThin;
  }
  return blocks;
}
