// The records that make up a queue, as they are stored in Postgres.
//
// A queue holds a list of named jobs, and hands them out to machines as those come free. Its terms are:
// - A machine is a named place that runs jobs. A worker is one process that has joined the queue as a machine.
// - A lease is a worker's claim on one or more jobs. The worker ends it by reporting their results.
// - A lease is lost if its worker stops calling or is replaced. That counts as a loss for each unfinished job in it.
// - A backup is a lease that repeats jobs which another machine is still running, in order to finish them sooner.
// - A round is one pass through the jobs, and ends with a verdict. A rerun of a CI build starts the next round.
// - A suite is the name under which timings are remembered from one queue to the next.
//
// The files in protocol/ say how the records may change. Unless a field says otherwise, a time is in seconds since the
// queue was created, and a machine or a job is given by its index.

/** The settings are fixed when the queue is created. */
export interface QueueSettings {
  /** Whether a running job may also be given to a second machine. */
  backups: boolean;
  /** How long a worker may go without a request before it counts as gone and loses its lease. */
  leaseSeconds: number;
  /** Whether a machine that joins a finished round again starts the next one. */
  reruns: boolean;
  prior: Prior;
}

/** The estimates that a queue starts with, before any result. They are stored as JSON, under these keys. */
export interface Prior {
  /**
   * The seconds that a lease takes on a machine of speed 1 in addition to its jobs, such as a test runner's startup.
   */
  leaseCost: number;
  /** Whether the sizes are known to be seconds on a machine of speed 1, as they are when a suite supplies them. */
  inSeconds: boolean;
  /** How far jobs differ from their estimates: the standard deviation of ln(true size / estimated size). */
  scatter: number;
  /** One entry for each machine that the queue was created with. */
  machines: Expectation[];
}

/** The speed that is expected of a machine before it has been measured. */
export interface Expectation {
  speed: number;
  /** The probability that the machine's true speed is far from `speed`. */
  surprise: number;
}

export interface Machine {
  name: string;
  /** The speed that the user declared, which may be wrong. */
  speed: number;
}

export const JOB_STATES = ['waiting', 'running', 'passed', 'failed'] as const;
export type JobState = (typeof JOB_STATES)[number];
export type JobCounts = Record<JobState, number>;

export interface ListedJob {
  name: string;
  /** The first estimate of the job's size, in a unit that the whole list shares. It is null if there is none. */
  size: number | null;
}

/** The status of a job in the latest round that included it. */
export interface JobStatus {
  job: number;
  round: number;
  state: JobState;
  /** The number of the lease that is running the job or that ended it. A waiting job keeps its last lease, if any. */
  lease: number | null;
  /** How many leases of this round were lost while they held the job. */
  losses: number;
  machine: number | null;
  /** `start` and `finish` count from the round's first lease. In a lease of several jobs, they are estimates. */
  start: number | null;
  finish: number | null;
}

export interface Lease {
  /** Leases are numbered from 1, and the numbering continues from round to round. */
  number: number;
  round: number;
  /** The worker's `number`. */
  worker: number;
  machine: number;
  jobs: number[];
  /** Whether another machine was already running some of the jobs when the lease was granted. */
  isBackup: boolean;
  /**
   * A lease is `held` until it ends in one of four ways:
   * - `reported`: its worker sent the results.
   * - `lost`: its worker expired or was replaced.
   * - `returned`: its worker left the queue.
   * - `overtaken`: all its jobs got their results from other leases first.
   */
  state: 'held' | 'reported' | 'lost' | 'returned' | 'overtaken';
  startedAt: number;
  endedAt: number | null;
  /** The first report that the worker sent for the lease. It may arrive after the lease has ended in another way. */
  report: LeaseReport | null;
}

/** What a worker reported about a lease. It is stored as JSON, and its arrays follow the order of `Lease.jobs`. */
export interface LeaseReport {
  /** How long the whole lease took. */
  seconds: number;
  /** Whether each job passed, or null if the worker sent no result for it. */
  passed: (boolean | null)[];
  /** The seconds that each job took according to the worker, or null if the worker gave no time. */
  times: (number | null)[];
}

export interface Worker {
  /** Workers are numbered from 1, and the numbering continues from round to round. */
  number: number;
  id: string;
  round: number;
  machine: number;
  /** The largest number of jobs that the worker accepts in one lease. */
  maxJobs: number;
  /** A worker is `gone` once it has made no request for `leaseSeconds`. Its next request makes it `present` again. */
  state: 'present' | 'gone' | 'left' | 'replaced';
  joinedAt: number;
  /** The end of the worker's latest request. While a long poll is open, this is the poll's deadline, in the future. */
  aliveUntil: number;
  /** The idempotency key of the request that joined, and a hash of that request. Both are null if it had no key. */
  key: string | null;
  fingerprint: string | null;
}

export interface Round {
  /** Rounds are numbered from 1. */
  number: number;
  startedAt: number;
  /** Whether machines that have not joined the round are still expected. After `leaseSeconds` they count as gone. */
  expectsAbsent: boolean;
  firstLeaseAt: number | null;
  finishedAt: number | null;
  /** The verdict is null until the round has finished. */
  verdict: Verdict | null;
}

export interface Verdict {
  passed: boolean;
  failedCount: number;
  failures: Failure[];
}

/** The jobs that failed with one lease. */
export interface Failure {
  machine: string;
  lease: number;
  /** Whether the jobs failed by being lost too often, and not by a result. `lease` is then the last that was lost. */
  lost: boolean;
  jobCount: number;
  /** The names of the jobs. There may be fewer than `jobCount`, since a verdict is kept short. */
  jobs: string[];
}

/** Records that are new or have changed. Each replaces any earlier record with the same `number` or `job`. */
export interface Changes {
  /** The whole list of machines, or null if it has not changed. */
  machines: Machine[] | null;
  rounds: Round[];
  workers: Worker[];
  leases: Lease[];
  jobStatuses: JobStatus[];
}

/** Everything that is needed to measure one round, as plain data that can be sent to a thread. */
export interface RoundRecord {
  prior: Prior;
  machines: Machine[];
  /** The queue's whole list, even if the round was a rerun that included only some of the jobs. */
  jobs: readonly ListedJob[];
  leases: Lease[];
}
