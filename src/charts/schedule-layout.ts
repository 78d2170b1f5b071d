// The first step in drawing a Gantt chart: reduces any number of jobs to the few thousand rectangles that a picture can
// show. schedule-chart.ts then draws them.
//
// A chart has one panel for each schedule of the same jobs, such as a policy's and the optimal one. A panel has a row
// for each machine, and a row is a list of blocks. A block is either one job or a "run": consecutive jobs that are each
// too short to see, merged into one rectangle. A job takes size / speed, and a machine's load is its total time.
//
// A policy's guarantee is its proved worst ratio to the optimum. Most guarantees need "the promise", which is that the
// job marked as last is the largest.
import type { Objective } from '../scheduling/model.js';

export interface Panel {
  label: string;
  /** The objective value: the largest load (the makespan) for min-max, or the smallest load for max-min. */
  value: number;
  /** For each job, the index of its machine. Each machine runs its jobs in the order of the list. */
  assignment: ArrayLike<number>;
  /** How many times worse `value` is than the best known value. */
  ratio?: number | null;
  /** Null if the guarantee needed the promise and the promise was broken. Omit it to show no guarantee. */
  guarantee?: number | null;
}

export interface DrawnMachine {
  name: string;
  speed: number;
  /** Whether `speed` was estimated from the times of the machine's jobs, rather than declared. */
  isMeasured?: boolean;
  /** Why the machine is not working, such as "gone". It replaces the time at the end of the machine's row. */
  absence?: string;
}

export interface Schedule {
  title: string;
  objective: Objective;
  machines: DrawnMachine[];
  sizes: ArrayLike<number>;
  panels: Panel[];
  /** The value of the best known schedule. It is needed to draw a line at the worst value that a guarantee allows. */
  best?: number | null;
  /** The index of the job that was marked as last. */
  lastJob?: number | null;
  promiseBroken?: boolean;
  /** A sentence to print below the legend. */
  notice?: string | null;
  /** In pixels. */
  width?: number;
}

export interface Block {
  /** The last four kinds occur only in a queue's chart. BLOCK_STYLES in machine-row.ts describes each kind. */
  kind: 'job' | 'run' | 'last' | 'largest' | 'running' | 'failed' | 'lost' | 'dropped';
  start: number;
  end: number;
  /** How many jobs the block stands for. */
  count: number;
  /** The indices of the block's jobs. A run lists only its first few. */
  jobs: number[];
}

export interface PanelLayout extends Omit<Panel, 'assignment'> {
  /** The blocks of each machine. */
  rows: Block[][];
}

export interface Layout extends Omit<Schedule, 'sizes' | 'panels'> {
  width: number;
  panels: PanelLayout[];
  /** Whether times are seconds measured on a clock, as in a queue, rather than loads computed from sizes. */
  isClocked?: boolean;
  /** A labelled vertical line across every panel, such as a queue's estimated optimum. */
  mark?: { time: number; words: string };
  /** The largest load in any panel. */
  longest: number;
}

/** In pixels. Neighbouring jobs no wider than this are merged into a run. Raising it merges more jobs. */
export const THINNEST = 5;
/**
 * The most jobs that one panel draws separately, which only a chart of many machines can reach. Raising it shows more
 * detail in such charts, and makes their SVG larger.
 */
const MAX_SEPARATE_JOBS = 1000;
/** How many jobs a run's tooltip names. Raising it makes tooltips longer, and more names must be looked up. */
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
    // A short job with no short neighbour is drawn as an ordinary job.
    for (const block of rows.flat()) if (block.kind === 'run' && block.count === 1) block.kind = 'job';
    return { ...panel, rows };
  });
  return { ...schedule, width, panels: laidOut, longest };
}

/** When a machine's row ends. */
export function endOf(row: Block[]): number {
  return row.reduce((latest, { end }) => Math.max(latest, end), 0);
}

/** The indices of the jobs whose names appear in the chart, so that a caller need look up only those. */
export function jobsNamedIn({ panels }: Layout): number[] {
  return [...new Set(panels.flatMap(({ rows }) => rows.flat().flatMap(({ jobs }) => jobs)))];
}

function indexOfLargest(sizes: ArrayLike<number>): number {
  let largest = 0;
  for (let job = 1; job < sizes.length; job++) if (sizes[job]! > sizes[largest]!) largest = job;
  return largest;
}

/**
 * The duration up to which a job is merged into a run. It is `minVisibleDuration`, or more if that would leave over
 * MAX_SEPARATE_JOBS jobs to draw separately.
 */
export function thinLimit(durations: Float64Array, minVisibleDuration: number): number {
  const wide = durations.filter((duration) => duration > minVisibleDuration).sort();
  return wide.at(-1 - MAX_SEPARATE_JOBS) ?? minVisibleDuration;
}

function append(row: Block[], job: number, duration: number, kind: Block['kind']): void {
  const previous = row.at(-1);
  if (kind === 'run' && previous?.kind === 'run') {
    previous.end += duration;
    previous.count++;
    if (previous.count <= NAMED_IN_A_RUN) previous.jobs.push(job);
  } else {
    const start = previous?.end ?? 0;
    row.push({ kind, start, end: start + duration, count: 1, jobs: [job] });
  }
}
