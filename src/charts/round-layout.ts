// Lays out the Gantt chart of a queue's round as it really ran, with its idle gaps, failed jobs and wasted leases.
//
// Each machine has a row of blocks. A finished job is drawn as a `job`, or as `failed`. A lease that has not ended by a
// report is drawn whole: as `running`, as `lost`, or as `dropped` if it was returned or overtaken. Neighbouring jobs
// that are too thin to see are merged into a `run`. queue/records.ts defines rounds and leases.
import type { JobStatus, Lease, Round } from '../queue/records.js';
import { type Block, type Layout, NAMED_IN_A_RUN, thinLimit, THINNEST } from './schedule-layout.js';

export interface RoundHistory {
  /** The present time, in seconds since the queue was created. */
  now: number;
  /** The round is null until its record has first been stored. */
  round: Round | null;
  /** The round's jobs that have passed or failed. */
  finishedJobs: Pick<JobStatus, 'job' | 'state' | 'machine' | 'start' | 'finish'>[];
  /** The round's leases that are still held, or that were lost, returned or overtaken. */
  unreportedLeases: Lease[];
}

const LEASE_KINDS: Partial<Record<Lease['state'], Block['kind']>> = { held: 'running', lost: 'lost' };

/** Later kinds are drawn over earlier ones, so that no failure is hidden. */
const LAYERS: Block['kind'][] = ['dropped', 'running', 'run', 'job', 'failed', 'lost'];

/** The parts of the chart that do not come from the round's history, such as its title and the machines' names. */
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
      /**
       * Merges neighbouring spans of one kind that each last at most `thinSeconds`, unless the gap between them is long
       * enough to see.
       */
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
