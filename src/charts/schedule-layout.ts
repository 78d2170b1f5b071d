// Reduces any number of jobs to the few thousand blocks that a picture can show.
import type { Objective } from '../scheduling/model.js';

export interface Panel {
  label: string;
  /** The objective value. */
  value: number;
  /** For each job, the index of its machine. Each machine runs its jobs in the order of the list. */
  assignment: ArrayLike<number>;
  ratio?: number | null;
  /** The proved worst ratio. Null where it needed a promise that was broken. */
  guarantee?: number | null;
}

export interface DrawnMachine {
  name: string;
  speed: number;
  /** Whether its speed is an estimate from its results. */
  isMeasured?: boolean;
  /** Why its row has stopped, shown in place of the time at which it did. */
  absence?: string;
}

export interface Schedule {
  title: string;
  objective: Objective;
  machines: DrawnMachine[];
  sizes: ArrayLike<number>;
  panels: Panel[];
  /** The value of the best schedule known, which turns each guarantee into a line. */
  best?: number | null;
  /** The index of the job that was marked as last. */
  lastJob?: number | null;
  promiseBroken?: boolean;
  notice?: string | null;
  /** In pixels. */
  width?: number;
}

export interface Block {
  kind: 'job' | 'run' | 'last' | 'largest' | 'running' | 'failed' | 'lost' | 'dropped';
  start: number;
  end: number;
  count: number;
  /** The indices of its jobs: the first few, in a run. */
  jobs: number[];
}

export interface PanelLayout extends Omit<Panel, 'assignment'> {
  /** By machine. */
  rows: Block[][];
}

export interface Layout extends Omit<Schedule, 'sizes' | 'panels'> {
  width: number;
  panels: PanelLayout[];
  /** Whether its times are seconds that were measured, and not loads. */
  isClocked?: boolean;
  /** A time to hold the panels against, and what to call it. */
  mark?: { time: number; words: string };
  /** The largest load in any panel. */
  longest: number;
}

/** In pixels. Thinner neighbours are drawn as one block. */
export const THINNEST = 5;
/** In one panel. Only many machines have room for more. */
const MAX_SEPARATE_JOBS = 1000;
export const NAMED_IN_A_RUN = 3;

export function layOut({ sizes, panels, width = 900, ...schedule }: Schedule): Layout {
  const { machines, lastJob, promiseBroken } = schedule;
  const marked = new Map<number, Block['kind']>();
  if (promiseBroken && typeof lastJob === 'number') marked.set(indexOfLargest(sizes), 'largest');
  if (typeof lastJob === 'number') marked.set(lastJob, 'last');

  const timed = panels.map(({ assignment, ...panel }) => {
    const durations = Float64Array.from(sizes, (size, job) => size / machines[assignment[job]!]!.speed);
    const loads = machines.map(() => 0);
    durations.forEach((duration, job) => (loads[assignment[job]!]! += duration));
    return { panel, assignment, durations, longest: Math.max(...loads) };
  });
  const longest = Math.max(0, ...timed.map((each) => each.longest));

  const laidOut = timed.map(({ panel, assignment, durations }) => {
    const threshold = thinLimit(durations, (longest * THINNEST) / width);
    const rows = machines.map((): Block[] => []);
    durations.forEach((duration, job) => {
      append(
        rows[assignment[job]!]!,
        job,
        duration,
        marked.get(job) ?? (duration > threshold ? 'job' : 'run'),
      );
    });
    for (const block of rows.flat()) if (block.kind === 'run' && block.count === 1) block.kind = 'job';
    return { ...panel, rows };
  });
  return { ...schedule, width, panels: laidOut, longest };
}

/** When a machine's row ends. */
export function endOf(row: Block[]): number {
  return row.reduce((latest, { end }) => Math.max(latest, end), 0);
}

/** The jobs whose names the chart will ask for. */
export function jobsNamedIn({ panels }: Layout): number[] {
  return [...new Set(panels.flatMap(({ rows }) => rows.flat().flatMap(({ jobs }) => jobs)))];
}

function indexOfLargest(sizes: ArrayLike<number>): number {
  let largest = 0;
  for (let job = 1; job < sizes.length; job++) if (sizes[job]! > sizes[largest]!) largest = job;
  return largest;
}

/** The duration up to which a job joins a run. */
export function thinLimit(durations: Float64Array, minVisibleDuration: number): number {
  const wide = durations.filter((duration) => duration > minVisibleDuration).sort();
  return wide.at(-1 - MAX_SEPARATE_JOBS) ?? minVisibleDuration;
}

function append(row: Block[], job: number, duration: number, kind: Block['kind']): void {
  const previous = row.at(-1);
  if (kind === 'run' && previous?.kind === 'run') {
    previous.end += duration;
    if (++previous.count <= NAMED_IN_A_RUN) previous.jobs.push(job);
  } else {
    const start = previous?.end ?? 0;
    row.push({ kind, start, end: start + duration, count: 1, jobs: [job] });
  }
}
