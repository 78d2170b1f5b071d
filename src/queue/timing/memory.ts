// What a suite remembers from build to build: each job's seconds, each machine's speed (machine-memory.ts), and the
// startup of a lease. `learn` adds a finished round to the memory, and `recall` turns it into a new queue's estimates.
import { median } from '../../median.js';
import type { ListedJob, Machine, Prior, RoundRecord } from '../records.js';
import { estimate } from './estimates.js';
import { type KnownMachine, learnMachines, recallMachines, speedError } from './machine-memory.js';
import { measureJobs, onDeclaredScale, reportedLeases } from './measure.js';
import { finiteLog, sumOf, weightedMean } from './statistics.js';

/** It is stored as JSON, under these keys. Times are seconds on a machine of speed 1. */
export interface Memory {
  /** The least recently seen come first. */
  jobs: KnownJob[];
  machines: KnownMachine[];
  /** Null until it has been measured. */
  leaseCost: number | null;
  /** The job noise that the next build starts with (see sizes.ts). Release 1.2 stored other values than the usual one. */
  scatter: number;
}

/** Days are counted from 1970. */
type KnownJob = [name: string, seconds: number, lastSeenOnDay: number];

/** What a user says about a new queue. */
export interface Request {
  jobs: ListedJob[];
  machines: Machine[];
  startupSeconds: number;
}

/**
 * The standard deviation of ln(true size / estimate), as real test suites show it from one run to the next. Raising it
 * makes the rule slower to believe a speed.
 */
const USUAL_JOB_NOISE = 0.24;

/** The newest time's weight in the moving average. Tests change, so it is high. Raising it follows noise more. */
const WEIGHT_OF_NEWEST_TIME = 0.6;

/** The most of a shared change that is put down to machines. Raising it follows a slower suite later. */
const MAX_BLAME_ON_MACHINES = 0.9;

/** A memory is read and written whole with every build, so raising these limits makes builds start later. */
const MAX_NAMES = 200_000;
const MAX_CHARACTERS = 16_000_000;
const MAX_DAYS_UNSEEN = 90;

const emptyMemory = (): Memory => ({ jobs: [], machines: [], leaseCost: null, scatter: USUAL_JOB_NOISE });

/** The estimates that a queue starts with. */
export function recall(stored: Memory | null, request: Request): { jobs: ListedJob[]; prior: Prior } {
  const memory = stored ?? emptyMemory();
  const seconds = new Map(timingsOf(memory));
  const inSeconds = request.jobs.some(({ name }) => seconds.has(name));
  const unit = inSeconds ? secondsPerGivenSize(request.jobs, seconds) : 1;

  // A remembered time outranks a given size. But it was measured on a machine whose speed was a guess. If the errors of
  // those guesses explain all the difference between the two, the given sizes are right, and they are the more exact.
  const differences = request.jobs.flatMap(({ name, size }) => {
    const [given, time] = [(size ?? 0) * unit, seconds.get(name)];
    return given && time ? { value: Math.abs(Math.log(given / time)), weight: given + time } : [];
  });
  const areSizesRight = weightedMean(differences) < speedError(memory.machines);
  const jobs = request.jobs.map(({ name, size }) => {
    const given = size !== null && Number.isFinite(size * unit) ? size * unit : null;
    return { name, size: (areSizesRight && given) || (seconds.get(name) ?? given) };
  });
  // A remembered 0 means only that no round has confirmed a startup.
  const leaseCost = memory.leaseCost || request.startupSeconds;
  const scatter = inSeconds ? memory.scatter : USUAL_JOB_NOISE;
  const machines = recallMachines(memory.machines, request.machines);
  return { jobs, prior: { leaseCost, inSeconds, scatter, machines } };
}

/** It is found from the jobs that have both a size and a time. If none has, the two kinds are taken to be alike. */
function secondsPerGivenSize(jobs: ListedJob[], seconds: Map<string, number>): number {
  const remembered = jobs.filter(({ name }) => seconds.has(name));
  const both = remembered.filter(({ size }) => size);
  const [timed, sized] = both.length > 0 ? [both, both] : [remembered, jobs.filter(({ size }) => size)];
  const meanSeconds = sumOf(timed, ({ name }) => seconds.get(name)!) / timed.length;
  return meanSeconds / (sumOf(sized, ({ size }) => size!) / sized.length);
}

/** The memory after a round that finished `at`. It learns only from the jobs that passed. */
export function learn(stored: Memory | null, record: RoundRecord, at: Date): Memory {
  const before = stored ?? emptyMemory();
  const estimates = estimate(record, reportedLeases(record), 'confirmed');
  // These are the rule's own cautious speeds, so that the noise of one round is not remembered.
  const speeds = onDeclaredScale(record.machines, estimates.speeds);
  const { sizesIfPassed: sizes, leaseCost } = measureJobs(record, speeds, estimates.startup);
  const jobs = new Map(before.jobs.map((job) => [job[0], job]));

  // If only some machines were measured, as in a rerun, a change that all jobs share is put down partly to those
  // machines. The fewer they are, the larger that part.
  const seenSpeeds = speeds.map((speed, machine) => (estimates.rates[machine] ? speed : null));
  const absent = seenSpeeds.filter((speed) => speed === null).length;
  const blame = Math.min(MAX_BLAME_ON_MACHINES, absent / Math.max(1, record.machines.length - 1));
  const changes = [...sizes].flatMap(([job, seconds]) => {
    const earlier = jobs.get(record.jobs[job]!.name)?.[1];
    return earlier && seconds ? finiteLog(seconds / earlier) : [];
  });
  const scale = changes.length > 0 ? Math.exp(-blame * median(changes)) : 1;

  const today = Math.floor(at.getTime() / (24 * 60 * 60 * 1000));
  for (const [job, { name }] of record.jobs.entries()) {
    const [earlier, measured] = [jobs.get(name)?.[1], sizes.get(job)];
    const seconds = measured === undefined ? earlier : movingAverage(earlier ?? null, scale * measured);
    jobs.delete(name);
    if (seconds !== undefined) jobs.set(name, [name, seconds, today]);
  }
  return {
    jobs: withinLimits([...jobs.values()].filter(([, , day]) => today - day <= MAX_DAYS_UNSEEN)),
    machines: learnMachines(before.machines, record.machines, seenSpeeds),
    leaseCost: absent < speeds.length ? movingAverage(before.leaseCost, scale * leaseCost) : before.leaseCost,
    scatter: USUAL_JOB_NOISE,
  };
}

/** It is rounded to six digits, which is more than any time is known to, and keeps the JSON short. */
function movingAverage(earlier: number | null, newest: number): number {
  const average = earlier === null ? newest : earlier + WEIGHT_OF_NEWEST_TIME * (newest - earlier);
  return Number(average.toPrecision(6));
}

/** Drops the least recently seen jobs. */
function withinLimits(jobs: KnownJob[]): KnownJob[] {
  let characters = 0;
  const lastDropped = jobs.findLastIndex(([name]) => (characters += name.length) > MAX_CHARACTERS);
  return jobs.slice(lastDropped + 1).slice(-MAX_NAMES);
}

/** Each job's seconds on a machine of speed 1. */
export function timingsOf(memory: Memory): [name: string, seconds: number][] {
  return memory.jobs.map(([name, seconds]) => [name, seconds]);
}
