// The records that make up a queue, as they are stored in Postgres.
//
// A queue holds a list of named jobs, and hands them out to machines as those come free. Its terms are:
// - A machine is a named place that runs jobs. A worker is one process that has joined the queue as a machine.
// - A lease is a worker's claim on one or more jobs. The worker ends it by reporting their results.
// - A lease is lost if its worker stops calling or is replaced. That counts as a loss for each unfinished job in it.
// - A backup is a lease that repeats jobs which another machine is still running, in order to finish them sooner.
// - A retry is another run of a job that has failed in this round.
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
  /** How many more times a job is tried after it has failed. */
  retries: number;
  /** How many failed jobs end a round early. Null means that every job is run. */
  maxFailures: number | null;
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

/**
 * What a worker knows about a result, beyond whether the job passed:
 * - `report`: a test report lists the job's tests. If the job failed, some of those tests passed.
 * - `no_report`: the job ended without an error, but the report that it should have written is missing.
 * - `no_tests`: the job passed only in that it had no test to run.
 */
export const EVIDENCE = ['report', 'no_report', 'no_tests'] as const;
export type ResultEvidence = (typeof EVIDENCE)[number];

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
  /** The leases of this round that reported the job as failed, in order. protocol/blame.ts says which of them count. */
  failedIn: number[];
  /** A backup lease of this round that failed while the original was running. It never counts against the job. */
  failedBackup: number | null;
  /** The machine on which the job has just failed or been killed. While the job waits, other machines are preferred. */
  avoid: number | null;
  /** The evidence that came with the job's pass. Until it passes, `report` if any earlier result had that. */
  evidence: ResultEvidence | null;
  /** How often this round's result was changed afterwards. The database refuses any change that does not raise it. */
  revisions: number;
  /** How many results the job has had, in all rounds. Release 1.2 did not count them: see `attemptsOf`. */
  attempts: number;
  /** The message of the job's latest failure, in any round. */
  message: string | null;
  /** Whether the job had failed before it last started afresh, as it does in a rerun. */
  failedBefore: boolean;
  /** Whether the job has passed after a failure, in any round, for which no broken machine was to blame. */
  flaky: boolean;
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
   * - `lost`: its worker expired or was replaced, or said that something had killed the jobs.
   * - `returned`: its worker left the queue.
   * - `overtaken`: all its jobs got their results from other leases first, or the round ended early.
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
  /** Present if this report ended the lease as `lost`. */
  lost?: true;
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
  /** Whether the worker asked for its failures to be checked on other machines. See protocol/blame.ts. */
  crossCheck: boolean;
  /** Whether the worker asked to pick the build up where it stands. See protocol/rounds.ts. */
  resume: boolean;
  /** Whether the worker asked for a rerun to include the jobs that have passed. See protocol/rounds.ts. */
  rerunAll: boolean;
  /** Identifies the command that the worker runs the jobs with, if it said. */
  command: string | null;
  /** The latest lease that showed that the worker's machine works, or 0. It is kept only with `crossCheck`. */
  lastGoodLease: number;
  /** How many leases the worker has failed since then. */
  failedInARow: number;
  /** Whether the jobs of one of those leases have since passed on other machines. */
  isBroken: boolean;
  /** Whether the worker has been sent its round's verdict. It is kept only with `resume`. */
  hasVerdict: boolean;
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
  /** Absent unless `QueueState.isExtended`, so that the clients of release 1.2 get the replies that they know. */
  details?: VerdictDetails;
}

/** The lists here may be cut short. Jobs and machines are given by name. */
export interface VerdictDetails {
  /** The messages of failed jobs. Jobs of one lease that have the same message share the entry of the first. */
  messages: { job: string; lease: number; message: string }[];
  /** The jobs that were left without a result, because `maxFailures` ended the round. */
  notRunCount: number;
  flakyCount: number;
  flakyJobs: { job: string; message: string | null }[];
  brokenMachines: string[];
  handovers: Handover[];
}

/** A lease that its machine did not finish, and the machines that ran its jobs instead. */
export interface Handover {
  machine: string;
  lease: number;
  /** `lost` if the worker expired or was replaced, `left` if it left, and `killed` if it reported the lease as lost. */
  cause: 'lost' | 'left' | 'killed';
  jobCount: number;
  takenBy: string[];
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

/** What a replica has to store after it has changed a queue. */
export interface OwnChanges extends Changes {
  /** The statuses that a new round has replaced. They are kept only so that earlier rounds can be shown. */
  pastStatuses: JobStatus[];
}

/** Everything that is needed to measure one round, as plain data that can be sent to a thread. */
export interface RoundRecord {
  prior: Prior;
  machines: readonly Machine[];
  /** The queue's whole list, even if the round was a rerun that included only some of the jobs. */
  jobs: readonly ListedJob[];
  leases: Lease[];
}
