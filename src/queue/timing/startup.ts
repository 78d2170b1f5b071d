// Estimates the *startup*: the seconds that every lease takes besides its jobs, such as for starting a test framework.
//
// On one machine, a lease's duration is a straight line in the amount of its work: seconds = startup + slope × work.
// The startup is the intercept of that line. It is fitted by weighted least squares, with a slope for each machine and
// one intercept for all, so no speed has to be known first. The work is measured by the jobs' own times if most leases
// have them, and otherwise by the jobs' estimated sizes.
//
// The startup is taken to last equally long on every machine. If it is in fact slower on a slow machine, that machine
// seems slower still, which is the safe mistake. The opposite assumption would hide a slow machine behind its startup.
import { median } from '../../median.js';
import { type Duration, type Sample, TIMING_ERROR } from './samples.js';
import { clamp, sumOf } from './statistics.js';

/**
 * Without the jobs' own times, the fit starts from at least this fraction of the even load, which is the length of a
 * perfectly balanced round. A guess of 0 would keep all leases too short to show the startup. Raising it makes the early
 * leases larger.
 */
export const USUAL_STARTUP = 0.01;

/**
 * How far a guess may be off, as a fraction of the even load. Up to this much, time that the jobs' own times leave
 * unexplained counts as startup at first sight. Raising it mistakes more of the jobs' time for startup.
 */
const STARTUP_GUESS_ERROR = 0.02;

/** The error of any time that no job accounts for, as a fraction of it. Raising it keeps the fit nearer the guess. */
const UNTIMED_ERROR = 0.35;

/** One lease may take this many times the usual startup. Raising it counts less of a lease as work. */
const MAX_STARTUPS = 2.2;

/** At least this fraction of a lease counts as work. Raising it makes short jobs seem longer. */
const MIN_WORK_FRACTION = 0.12;

/** A lease's seconds `y` against its work `x`, with the standard deviation of `y`. */
interface Point {
  x: number;
  y: number;
  error: number;
}

/** The intercept that all the lines share. Where their points do not determine it, it stays near the guess. */
function commonIntercept(lines: Point[][], guess: number, errorOfGuess: number): number {
  let [sum, precision] = [guess / errorOfGuess ** 2, 1 / errorOfGuess ** 2];
  for (const points of lines.filter(({ length }) => length > 1)) {
    const total = (term: (point: Point) => number): number => sumOf(points, (p) => term(p) / p.error ** 2);
    // This solves the normal equations with the line's own slope eliminated, which leaves only the intercept.
    const ratio = total(({ x }) => x) / total(({ x }) => x * x);
    sum += total(({ x, y }) => y * (1 - ratio * x));
    precision += total(({ x }) => (1 - ratio * x) ** 2);
  }
  return sum / precision || 0;
}

const areMostlyTimed = (samples: Sample[][]): boolean =>
  sumOf(samples, (own) => sumOf(own, ({ jobSeconds }) => (jobSeconds ? 1 : -1))) > 0;

/** `samples` has a list for each machine that has any. The other arguments and the result are in seconds. */
export function estimateStartup(samples: Sample[][], declared: number, evenLoad: number): number {
  const isTimed = areMostlyTimed(samples);
  const unexplained = ({ seconds, jobSeconds }: Sample): number =>
    seconds - (isTimed ? (jobSeconds ?? 0) : 0);
  const pointOf = (sample: Sample): Point => {
    const [x, weight] = isTimed ? [sample.jobSeconds!, 1] : [sample.estimatedSize, sample.weight];
    const error = TIMING_ERROR * sample.seconds + (UNTIMED_ERROR * unexplained(sample)) / Math.sqrt(weight);
    return { x, y: sample.seconds, error };
  };
  const lines = samples.map((own) => own.filter(({ jobSeconds }) => jobSeconds || !isTimed).map(pointOf));

  // The startup must fit into every lease.
  const max = median(samples.map((own) => own.map(unexplained).reduce((a, b) => Math.min(a, b))));
  const guess = Math.min(max, Math.max(declared, evenLoad * (isTimed ? STARTUP_GUESS_ERROR : USUAL_STARTUP)));
  const fitted = commonIntercept(lines, guess, guess + STARTUP_GUESS_ERROR * evenLoad);
  // Wrong sizes can pull the fit down to 0, and leases of single jobs would follow. A guess that is too high is the
  // smaller mistake, since the next short lease lowers it.
  return clamp(fitted, guess, max);
}

/**
 * The part of an estimated startup that the round itself has shown. Only that part is reported and remembered.
 *
 * Without the jobs' own times, a startup looks just like short jobs that were underestimated. So it must also show when
 * the work is measured by the number of jobs, starting from a guess of 0. Leases of equally many jobs show nothing.
 */
export function confirmedStartup(samples: Sample[][], startup: number): number {
  if (areMostlyTimed(samples)) return startup;
  const pointOf = ({ jobCount: x, seconds: y }: Sample): Point => ({ x, y, error: TIMING_ERROR * y });
  const lines = samples.map((own) => own.map(pointOf));
  return clamp(commonIntercept(lines, 0, startup), 0, startup);
}

/** The seconds of a lease that went into its jobs. They are never fewer than the jobs' own times. */
export function workSeconds({ seconds, jobSeconds }: Duration, startup: number): number {
  if (jobSeconds === null) return Math.max(MIN_WORK_FRACTION * seconds, seconds - startup);
  return Math.max(jobSeconds, seconds - MAX_STARTUPS * startup);
}
