// One queue in memory: its records, which records.ts defines, and indexes that let a request be handled without
// scanning them all.
//
// This class only keeps the records and the indexes consistent. The files in protocol/ decide what changes. A record is
// never changed in place: a `put` method replaces it and notes the change. The service collects the changes with
// `takeChanges` and stores them, and other replicas pass them to `applyChanges` to update their own copies.
import { isLostForGood } from './protocol/losses.js';
import type {
  Changes,
  JobCounts,
  JobStatus,
  Lease,
  ListedJob,
  Machine,
  OwnChanges,
  QueueSettings,
  Round,
  RoundRecord,
  Worker,
} from './records.js';
import { WaitingJobs } from './waiting-jobs.js';

/**
 * A machine is `expected` until it joins the round, and then `idle` or `working` while its worker is present. It is
 * `gone` if it has made no request for too long, whether or not it ever joined. It is `left` if its worker has left the
 * queue or is broken.
 */
export const MACHINE_STATES = ['expected', 'idle', 'working', 'gone', 'left'] as const;
export type MachineState = (typeof MACHINE_STATES)[number];

export function newRound(number: number, startedAt: number): Round {
  return { number, startedAt, expectsAbsent: true, firstLeaseAt: null, finishedAt: null, verdict: null };
}

/** The status with which a job starts its first round. */
export function firstStatus(job: number): JobStatus {
  return {
    job,
    round: 1,
    state: 'waiting',
    lease: null,
    losses: 0,
    machine: null,
    start: null,
    finish: null,
    failedIn: [],
    failedBackup: null,
    avoid: null,
    evidence: null,
    revisions: 0,
    attempts: 0,
    message: null,
    failedBefore: false,
    flaky: false,
  };
}

/**
 * How many results a job has had. Release 1.2 did not record `attempts`, so a finished job counts at least one, unless
 * it failed by being lost.
 */
export function attemptsOf({
  attempts,
  state,
  losses,
}: Pick<JobStatus, 'attempts' | 'state' | 'losses'>): number {
  const hasResult = state === 'passed' || (state === 'failed' && !isLostForGood({ losses }));
  return Math.max(attempts, Number(hasResult));
}

export class QueueState {
  readonly counts: JobCounts;
  /** The waiting jobs that any machine may take. The others are in `retriesByMachine`. */
  readonly waiting: WaitingJobs;
  #machines: Machine[];
  readonly #jobStatuses: JobStatus[];
  readonly #rounds: Round[] = [newRound(1, 0)];
  readonly #leases: Lease[] = [];
  readonly #workers: Worker[] = [];
  /** Worker numbers by worker id. */
  readonly #workerNumbers = new Map<string, number>();
  /** Worker numbers by the idempotency key with which the worker joined. */
  readonly #keyedWorkers = new Map<string, number>();
  /** For each machine, the worker that most recently joined as that machine. */
  readonly #latestWorkers: Worker[] = [];
  /** The lease that each machine holds. A machine holds at most one. */
  readonly #heldLeases = new Map<number, Lease>();
  /** For each machine, its leases of the current round that have a report, sorted by number. */
  #reportedLeases: Lease[][] = [];
  /** For each job in a held lease, the machines that hold it. There are two while the job has a backup. */
  readonly #holders = new Map<number, number[]>();
  readonly #retriesByMachine = new Map<number, Set<number>>();
  readonly #commands = new Set<string>();
  #messageLength = 0;
  /** Whether the queue uses any field that was added after release 1.2. */
  #isExtended: boolean;
  #changed = noChanges();

  /** Builds the state of a queue that has just been created, with every job waiting in round 1. */
  constructor(
    readonly settings: QueueSettings,
    machines: Machine[],
    readonly jobs: readonly ListedJob[],
  ) {
    this.#machines = machines;
    this.#jobStatuses = jobs.map((_, job) => firstStatus(job));
    this.counts = { waiting: jobs.length, running: 0, passed: 0, failed: 0 };
    this.waiting = new WaitingJobs(jobs);
    this.#isExtended = settings.retries > 0 || settings.maxFailures !== null;
  }

  get machines(): readonly Machine[] {
    return this.#machines;
  }

  get jobStatuses(): readonly JobStatus[] {
    return this.#jobStatuses;
  }

  /** The current round. */
  get round(): Round {
    return this.#rounds.at(-1)!;
  }

  get leaseCount(): number {
    return this.#leases.length;
  }

  get workerCount(): number {
    return this.#workers.length;
  }

  /** The waiting jobs that should avoid a machine, by that machine. No set is empty. */
  get retriesByMachine(): ReadonlyMap<number, ReadonlySet<number>> {
    return this.#retriesByMachine;
  }

  /** Whether the queue's workers, in any round, have named more than one command. */
  get commandsDiffer(): boolean {
    return this.#commands.size > 1;
  }

  /** The total length of the jobs' messages. */
  get messageLength(): number {
    return this.#messageLength;
  }

  /** Whether the queue uses any field that release 1.2 did not have. A replica of that release must not change it. */
  get isExtended(): boolean {
    return this.#isExtended;
  }

  roundOf({ round }: Worker): Round {
    return this.#rounds[round - 1]!;
  }

  lease(number: number): Lease | undefined {
    return this.#leases[number - 1];
  }

  worker(id: string): Worker | undefined {
    return this.#workers[(this.#workerNumbers.get(id) ?? 0) - 1];
  }

  workerOf({ worker }: Lease): Worker {
    return this.#workers[worker - 1]!;
  }

  /** The workers that have joined the current round, in order. */
  workersOfRound(): Worker[] {
    return this.#workers.filter(({ round }) => round === this.round.number);
  }

  workerWithKey(key: string): Worker | undefined {
    return this.#workers[(this.#keyedWorkers.get(key) ?? 0) - 1];
  }

  /** The machine's latest worker, if that worker joined the current round. */
  workerOn(machine: number): Worker | undefined {
    const worker = this.#latestWorkers[machine];
    return worker?.round === this.round.number ? worker : undefined;
  }

  machineState(machine: number): MachineState {
    const worker = this.workerOn(machine);
    if (!worker) return this.round.expectsAbsent ? 'expected' : 'gone';
    if (worker.state !== 'present') return worker.state === 'left' ? 'left' : 'gone';
    if (this.#heldLeases.has(machine)) return 'working';
    return worker.isBroken ? 'left' : 'idle';
  }

  leaseHeldBy(machine: number): Lease | undefined {
    return this.#heldLeases.get(machine);
  }

  /** The machines whose held leases include the job. */
  holdersOf(job: number): readonly number[] {
    return this.#holders.get(job) ?? [];
  }

  /**
   * Whether a second machine may take this running job. A job whose worker has died is never backed up: if the job was
   * the cause, it would kill a second worker too, and both leases would be lost. Nor is a job that has failed.
   */
  mayBackUp(job: number): boolean {
    const { state, losses, failedIn, failedBackup } = this.#jobStatuses[job]!;
    const isUntroubled = losses === 0 && failedIn.length === 0 && failedBackup === null;
    return this.settings.backups && state === 'running' && isUntroubled && this.holdersOf(job).length === 1;
  }

  /** The machine's leases of the current round that have a report, sorted by number. */
  leasesReportedBy(machine: number): readonly Lease[] {
    return this.#reportedLeases[machine] ?? [];
  }

  roundRecord(round: number): RoundRecord {
    const leases = this.#leases.filter((lease) => lease.round === round);
    return { prior: this.settings.prior, machines: this.#machines, jobs: this.jobs, leases };
  }

  putMachines(machines: Machine[]): void {
    this.#machines = this.#changed.machines = machines;
  }

  putRound(round: Round): void {
    if (round.number > this.round.number) this.#reportedLeases = [];
    this.#rounds[round.number - 1] = round;
    this.#changed.rounds.set(round.number, round);
  }

  putWorker(worker: Worker): void {
    const { number, id, key, machine, command } = worker;
    this.#workers[number - 1] = worker;
    this.#workerNumbers.set(id, number);
    if (key !== null) this.#keyedWorkers.set(key, number);
    if (number >= (this.#latestWorkers[machine]?.number ?? 0)) this.#latestWorkers[machine] = worker;
    if (command !== null) this.#commands.add(command);
    this.#isExtended ||= worker.crossCheck || worker.resume || worker.rerunAll || command !== null;
    this.#changed.workers.set(number, worker);
  }

  putLease(lease: Lease): void {
    const { number, machine } = lease;
    this.#leases[number - 1] = lease;
    if (lease.state === 'held' || this.#heldLeases.get(machine)?.number === number) this.#release(machine);
    if (lease.state === 'held') {
      this.#heldLeases.set(machine, lease);
      for (const job of lease.jobs) this.#holders.set(job, [...this.holdersOf(job), machine]);
    }
    if (lease.report && lease.round === this.round.number) {
      // A report can arrive late, so the lease is inserted in order. It replaces any earlier record of itself.
      const reported = (this.#reportedLeases[machine] ??= []);
      const index = reported.findLastIndex((other) => other.number < number) + 1;
      reported.splice(index, reported[index]?.number === number ? 1 : 0, lease);
    }
    this.#isExtended ||= lease.report?.lost === true;
    this.#changed.leases.set(number, lease);
  }

  putJobStatus(status: JobStatus): void {
    const { job, state, avoid, message, evidence } = status;
    const before = this.#jobStatuses[job]!;
    this.counts[before.state]--;
    this.counts[state]++;
    this.#jobStatuses[job] = status;

    this.waiting.set(job, state === 'waiting' && avoid === null);
    if (before.avoid !== null) {
      const retries = this.#retriesByMachine.get(before.avoid);
      retries?.delete(job);
      if (retries?.size === 0) this.#retriesByMachine.delete(before.avoid);
    }
    if (state === 'waiting' && avoid !== null)
      this.#retriesByMachine.set(avoid, (this.#retriesByMachine.get(avoid) ?? new Set<number>()).add(job));

    this.#messageLength += (message?.length ?? 0) - (before.message?.length ?? 0);
    this.#isExtended ||= message !== null || evidence !== null;
    this.#changed.jobStatuses.set(job, status);
    if (status.round > before.round) this.#changed.pastStatuses.push(before);
  }

  /** Returns the records that have been put since the last call. */
  takeChanges(): OwnChanges {
    const { machines, rounds, workers, leases, jobStatuses, pastStatuses } = this.#changed;
    this.#changed = noChanges();
    return {
      machines,
      rounds: [...rounds.values()],
      workers: [...workers.values()],
      leases: [...leases.values()],
      jobStatuses: [...jobStatuses.values()],
      pastStatuses,
    };
  }

  /** Puts records that were read from the database. They are already stored, so `takeChanges` does not return them. */
  applyChanges({ machines, rounds, workers, leases, jobStatuses }: Changes): void {
    if (machines) this.putMachines(machines);
    for (const round of rounds) this.putRound(round);
    for (const worker of workers) this.putWorker(worker);
    for (const lease of leases.toSorted((a, b) => a.number - b.number)) this.putLease(lease);
    for (const status of jobStatuses) this.putJobStatus(status);
    this.#changed = noChanges();
  }

  /** Removes the machine's held lease, if it has one, from the indexes. */
  #release(machine: number): void {
    for (const job of this.#heldLeases.get(machine)?.jobs ?? []) {
      const others = this.holdersOf(job).filter((holder) => holder !== machine);
      if (others.length > 0) this.#holders.set(job, others);
      else this.#holders.delete(job);
    }
    this.#heldLeases.delete(machine);
  }
}

function noChanges(): {
  machines: Machine[] | null;
  rounds: Map<number, Round>;
  workers: Map<number, Worker>;
  leases: Map<number, Lease>;
  jobStatuses: Map<number, JobStatus>;
  pastStatuses: JobStatus[];
} {
  return {
    machines: null,
    rounds: new Map(),
    workers: new Map(),
    leases: new Map(),
    jobStatuses: new Map(),
    pastStatuses: [],
  };
}
