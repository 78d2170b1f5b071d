// All that is stored of a queue. A time is in seconds since the queue was created, and a machine or a job is its index.

export interface QueueSettings {
  backups: boolean;
  leaseSeconds: number;
  /** Whether a machine that joins a finished round again starts the next one. */
  reruns: boolean;
  prior: Prior;
}

/** What is believed before a queue's first result. It is stored with the queue, as JSON. */
export interface Prior {
  /** What a lease costs on a machine of speed 1 besides its jobs, in seconds. */
  leaseCost: number;
  /** Whether the sizes are known to be seconds on a machine of speed 1, as a suite's are. */
  inSeconds: boolean;
  /** How far a job strays from its estimate, as a logarithm. */
  scatter: number;
  /** For each machine that the queue was created with. */
  machines: Expectation[];
}

export interface Expectation {
  speed: number;
  /** The chance that its true speed is far from that. */
  surprise: number;
}

export interface Machine {
  name: string;
  /** As declared. */
  speed: number;
}

export const JOB_STATES = ['waiting', 'running', 'passed', 'failed'] as const;
export type JobState = (typeof JOB_STATES)[number];
export type JobCounts = Record<JobState, number>;

export interface ListedJob {
  name: string;
  /** The first estimate, in any one unit. Null for a new job. */
  size: number | null;
}

/** Where a job stands in the latest round that held it. */
export interface JobStatus {
  job: number;
  round: number;
  state: JobState;
  /** The lease that has it or decided it. For a waiting job, the last that had it. */
  lease: number | null;
  losses: number;
  machine: number | null;
  /** Counted from the round's first lease. Within a lease of several jobs they are estimates. */
  start: number | null;
  finish: number | null;
}

export interface Lease {
  /** From 1, through all rounds. */
  number: number;
  round: number;
  worker: number;
  machine: number;
  jobs: number[];
  /** Whether another machine had some of its jobs already. */
  isBackup: boolean;
  /** `returned`: its worker left. `overtaken`: others gave all its results first. */
  state: 'held' | 'reported' | 'lost' | 'returned' | 'overtaken';
  startedAt: number;
  endedAt: number | null;
  /** The first word on it from its worker, which may come after it has ended. */
  report: LeaseReport | null;
}

export interface LeaseReport {
  /** The lease's own length. */
  seconds: number;
  /** For each of its jobs. Null where it was left out. */
  passed: (boolean | null)[];
  /** For each of its jobs, what the worker says that it took. */
  times: (number | null)[];
}

export interface Worker {
  /** From 1, through all rounds. */
  number: number;
  id: string;
  round: number;
  machine: number;
  maxJobs: number;
  /** One that is `gone` was silent for too long, and is `present` again when it calls. */
  state: 'present' | 'gone' | 'left' | 'replaced';
  joinedAt: number;
  /** The end of its latest request. It lies ahead while one is waiting. */
  aliveUntil: number;
  key: string | null;
  fingerprint: string | null;
}

export interface Round {
  /** From 1. */
  number: number;
  startedAt: number;
  /** False once the machines that never came count as gone. */
  expectsAbsent: boolean;
  firstLeaseAt: number | null;
  finishedAt: number | null;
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
  /** Whether they failed by being in too many lost leases, of which this was the last. */
  lost: boolean;
  jobCount: number;
  jobs: string[];
}

/** Records to store, or to catch up with. Each replaces the one of its number. */
export interface Changes {
  machines: Machine[] | null;
  rounds: Round[];
  workers: Worker[];
  leases: Lease[];
  jobStatuses: JobStatus[];
}

/** One round as plain data, which is all that measuring it needs. */
export interface RoundRecord {
  prior: Prior;
  machines: Machine[];
  /** The whole list, of which a later round holds a part. */
  jobs: readonly ListedJob[];
  leases: Lease[];
}
