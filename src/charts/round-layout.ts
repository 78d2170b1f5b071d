// A round of a queue as it really ran: with gaps, failures, and leases that came to nothing.
import type { Lease, Round, Standing } from '../queue/records.js';
import { type Block, type Layout, NAMED_IN_A_RUN, THINNEST, thinLimit } from './schedule-layout.js';

export interface RoundHistory {
  now: number;
  /** Null until something has happened in it. */
  round: Round | null;
  /** Its jobs that have a result. */
  decided: Standing[];
  /** Its leases that are held, or ended otherwise than by their results. */
  unreported: Lease[];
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
  { now, round, decided, unreported }: RoundHistory,
  { label, width = 900, ...heading }: RoundHeading,
): Layout {
  const origin = round?.firstLeaseAt ?? now;
  const longest = (round?.finishedAt ?? now) - origin;
  const visible = (longest * THINNEST) / width;
  const thin = thinLimit(
    Float64Array.from(decided, ({ start, finish }) => finish! - start!),
    visible,
  );

  const spans = heading.machines.map((): Block[] => []);
  for (const { machine, state, startedAt, endedAt, jobs } of unreported) {
    const [start, end] = [startedAt - origin, (endedAt ?? now) - origin];
    spans[machine]?.push({ kind: LEASE_KINDS[state] ?? 'dropped', start, end, count: jobs.length, jobs });
  }
  for (const { machine, job, state, start, finish } of decided) {
    const kind = state === 'failed' ? 'failed' : finish! - start! > thin ? 'job' : 'run';
    spans[machine!]?.push({ kind, start: start!, end: finish!, count: 1, jobs: [job] });
  }
  const rows = spans.map((row) =>
    LAYERS.flatMap((kind) =>
      merged(
        row.filter((span) => span.kind === kind),
        thin,
        visible,
      ),
    ),
  );
  for (const block of rows.flat()) if (block.kind === 'run' && block.count === 1) block.kind = 'job';

  const notice = round?.firstLeaseAt === null || !round ? 'No job has been handed out yet.' : heading.notice;
  const panels = [{ label, value: longest, rows }];
  return { ...heading, objective: 'min-max', isClocked: true, width, longest, notice, panels };
}

/** Spans of one kind, with thin neighbours as one block unless the gap between them would show. */
function merged(spans: Block[], thin: number, visible: number): Block[] {
  const blocks: Block[] = [];
  let isOpen = false;
  for (const { jobs, ...span } of spans.sort((a, b) => a.start - b.start)) {
    const previous = blocks.at(-1);
    const isThin = span.end - span.start <= thin;
    if (isOpen && isThin && span.start - previous!.end <= visible) {
      previous!.end = Math.max(previous!.end, span.end);
      previous!.count += span.count;
      previous!.jobs.push(...jobs.slice(0, NAMED_IN_A_RUN - previous!.jobs.length));
    } else blocks.push({ ...span, jobs: jobs.slice(0, NAMED_IN_A_RUN) });
    isOpen = isThin;
  }
  return blocks;
}
