// What a suite remembers from build to build.
import { median } from '../../median.js';
import type { Prior, ListedJob, Machine, RoundRecord } from '../records.js';
import { beliefsFrom } from './beliefs.js';
import { type KnownMachine, learnMachines, recallMachines } from './machine-memory.js';
import { measureOn, reportedIn } from './measure.js';
import { USUAL_SCATTER } from './prior.js';

import { sizesOf } from './sizes.js';
import { onDeclaredScale, shownSpeeds } from './speeds.js';
import { logOf, sumOf } from './statistics.js';

/** It is stored as JSON. Times are seconds on a machine of speed 1. */
export interface Memory {
  /** The least recently seen come first. Days are counted from 1970. */
  jobs: KnownJob[];
  machines: KnownMachine[];
  /** Null until it has been measured. */
  leaseCost: number | null;
  /** How far a job strays from what is remembered of it, as a logarithm. */
  scatter: number;
}

type KnownJob = [name: string, seconds: number, lastSeenOnDay: number];

export interface Request {
  jobs: ListedJob[];
  machines: Machine[];
  startupSeconds: number;
}

const NOTHING: Memory = { jobs: [], machines: [], leaseCost: null, scatter: USUAL_SCATTER };

/** A memory is read and written whole with every build. */
const MAX_NAMES = 200_000;
const MAX_CHARACTERS = 16_000_000;
const DAYS_KEPT = 90;
const MS_PER_DAY = 86_400_000;

/** The newest time counts for this part of what is remembered. Tests change, so older ones fade fast. */
const PART_OF_NEWEST = 0.6;

/** A build without estimates can hardly tell a slow machine from long jobs, so its sizes are rough. */
const SCATTER_AFTER_FIRST = 0.5;

/** The steadiest suite still changes. */
const MIN_SCATTER = 0.1;

/** The estimates that a queue starts with. */
export function recall(memory: Memory | null, request: Request): { jobs: ListedJob[]; prior: Prior } {
  const { leaseCost, machines, scatter } = memory ?? NOTHING;
  const seconds = new Map(timingsOf(memory ?? NOTHING));
  const inSeconds = request.jobs.some(({ name }) => seconds.has(name));
  const unit = inSeconds ? unitOf(request.jobs, seconds) : 1;
  const jobs = request.jobs.map(({ name, size }) => {
    const converted = size === null ? NaN : size * unit;
    return { name, size: seconds.get(name) ?? (Number.isFinite(converted) ? converted : null) };
  });
  const expected = recallMachines(machines, request.machines);
  return {
    jobs,
    prior: {
      leaseCost: leaseCost ?? request.startupSeconds,
      inSeconds,
      scatter: inSeconds ? scatter : USUAL_SCATTER,
      machines: expected,
    },
  };
}

/** The seconds in a size of the request: by the names that have both, or else as if the two kinds were alike. */
function unitOf(jobs: ListedJob[], seconds: Map<string, number>): number {
  const [remembered, sized] = [jobs.filter(({ name }) => seconds.has(name)), jobs.filter(({ size }) => size)];
  const both = remembered.filter(({ size }) => size);
  const [timed, given] = both.length > 0 ? [both, both] : [remembered, sized];
  const meanSeconds = sumOf(timed, ({ name }) => seconds.get(name)!) / timed.length;
  return meanSeconds / (sumOf(given, ({ size }) => size!) / given.length);
}

/** The memory after a round that finished `at`. It may have held only a part of the list. */
export function learn(memory: Memory | null, record: RoundRecord, at: Date): Memory {
  const before = memory ?? NOTHING;
  const { prior, machines } = record;
  const beliefs = beliefsFrom(record, reportedIn(record));
  const { sizes, leaseCost } = measureOn(onDeclaredScale(machines, beliefs.paces), beliefs, record, true);
  const jobs = new Map(before.jobs.map((job) => [job[0], job]));

  // The fleet fixes the scale. As far as it was absent, a change that all jobs share is put down to those who came.
  const absent = beliefs.readings.filter((reading) => !reading).length / machines.length;
  const changes = [...sizes].flatMap(([job, seconds]) => {
    const earlier = jobs.get(record.jobs[job]!.name)?.[1];
    return earlier && seconds ? logOf(seconds / earlier) : [];
  });
  const scale = changes.length > 0 ? Math.exp(-absent * median(changes)) : 1;

  const today = Math.floor(at.getTime() / MS_PER_DAY);
  record.jobs.forEach(({ name }, job) => {
    const [earlier, measured] = [jobs.get(name)?.[1], sizes.get(job)];
    const seconds = measured === undefined ? earlier : blend(earlier ?? null, scale * measured);
    jobs.delete(name);
    if (seconds !== undefined) jobs.set(name, [name, seconds, today]);
  });
  const scatter = blend(before.scatter, Math.max(MIN_SCATTER, beliefs.scatter));
  return {
    jobs: newest([...jobs.values()].filter(([, , day]) => today - day <= DAYS_KEPT)),
    machines: learnMachines(
      before.machines,
      machines,
      shownSpeeds(prior, machines, beliefs),
      beliefs.readings,
    ),
    leaseCost: absent === 1 ? before.leaseCost : blend(before.leaseCost, scale * leaseCost),
    scatter: sizesOf(record.jobs).isMostlyNew ? SCATTER_AFTER_FIRST : scatter,
  };
}

/** To six digits, which is more than any is known to, and keeps the JSON short. */
function blend(earlier: number | null, newest: number): number {
  return Number((earlier === null ? newest : earlier + PART_OF_NEWEST * (newest - earlier)).toPrecision(6));
}

function newest(jobs: KnownJob[]): KnownJob[] {
  let characters = 0;
  const lastDropped = jobs.findLastIndex(([name]) => (characters += name.length) > MAX_CHARACTERS);
  return jobs.slice(lastDropped + 1).slice(-MAX_NAMES);
}

/** Each job's seconds on a machine of speed 1. */
export function timingsOf(memory: Memory): [name: string, seconds: number][] {
  return memory.jobs.map(([name, seconds]) => [name, seconds]);
}
