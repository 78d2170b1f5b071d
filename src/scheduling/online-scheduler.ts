// Places a session's jobs one by one, and keeps its *tally*: all that a policy needs to know of the past. The tally is
// stored with the session, so any replica can carry on without reading the earlier jobs.
//
// Each job is also given to every other policy, so that the result can say what those would have achieved.
//
// A client can tell the scheduler what really happens: it can pin a job to a machine, report a job's actual size, and
// take a machine out. A policy needs no code for these, since it is simply shown the true loads of the available
// machines. But once any of it affects the schedule, the session is *adjusted*. Its schedule is then no longer the
// policy's own, so the guarantee ends, and so does the comparison with the other policies.
import type { Decimal } from './decimal.js';
import { max } from './integers.js';
import { countedSize, type Job, type NewJob, type PlacedBy } from './job.js';
import { PolicyRun, policiesFor, type PolicyName } from './policies/index.js';
import { noWork, type SchedulingModel, type Work } from './model.js';
import type { Machines } from './setup.js';

export interface Tally {
  jobCount: number;
  /** The number of jobs on each machine. */
  counts: readonly number[];
  /** The total size on each machine. A job counts with its actual size, if it has one. */
  work: Work;
  /** The largest size that has been posted. */
  largest: Decimal;
  /** The work that each policy would have put on each machine. An adjusted session has only its own policy here. */
  workByPolicy: readonly (readonly [PolicyName, Work])[];
  /** The machines that are out, in ascending order. */
  unavailable: readonly number[];
  adjusted: boolean;
}

export function emptyTally(model: SchedulingModel): Tally {
  const work = noWork(model);
  const workByPolicy = policiesFor(model).map((policy) => [policy, work] as const);
  const counts = work.map(() => 0);
  return { jobCount: 0, counts, work, largest: 0n, workByPolicy, unavailable: [], adjusted: false };
}

export class OnlineScheduler {
  #jobCount: number;
  #largest: Decimal;
  #unavailable: readonly number[];
  #adjusted: boolean;
  #runs: PolicyRun[];
  /** Whether a size may have been corrected since the latest job was placed. A stored tally does not say. */
  #mayBeResized: boolean;
  readonly #ownRun: PolicyRun;
  readonly #counts: number[];

  constructor(
    policy: PolicyName,
    private readonly machines: Machines,
    { jobCount, counts, largest, workByPolicy, unavailable, adjusted }: Tally,
  ) {
    this.#jobCount = jobCount;
    this.#largest = largest;
    this.#unavailable = unavailable;
    this.#adjusted = adjusted;
    this.#mayBeResized = adjusted;
    this.#counts = [...counts];
    this.#runs = workByPolicy.map(([name, work]) => new PolicyRun(name, machines.model, work));
    this.#ownRun = this.#runs.find((each) => each.policy === policy)!;
    if (unavailable.length > 0) this.#ownRun.leaveOut(unavailable);
  }

  /** Places a job. Unless it is pinned, at least one machine must be available. */
  assign({ name, size, last, pin }: NewJob): Job {
    if (pin !== undefined || this.#unavailable.length > 0) this.#markAdjusted();
    const machine = pin === undefined ? this.#ownRun.choose(size, last) : this.machines.indexOf(pin);
    const { loads } = this.#ownRun;
    loads.add(machine, size);
    for (const run of this.#runs) if (run !== this.#ownRun) run.assign(size, last);
    this.#counts[machine]!++;
    this.#largest = max(this.#largest, size);
    const keepsAllWork = this.#counts.length === 2 || this.#mayBeResized;
    this.#mayBeResized = false;
    return {
      seq: ++this.#jobCount,
      name,
      size,
      actualSize: null,
      last,
      machine,
      placedBy: this.#placedBy(pin),
      ownWork: loads.workOn(machine),
      allWork: keepsAllWork ? loads.work() : null,
    };
  }

  /** Makes a job count with its actual size from now on, and returns the job with that size. */
  resize(job: Job, actualSize: Decimal): Job {
    if (actualSize !== job.size) this.#markAdjusted();
    this.#mayBeResized ||= actualSize !== countedSize(job);
    this.#ownRun.loads.add(job.machine, actualSize - countedSize(job));
    return { ...job, actualSize };
  }

  setAvailable(machine: number, available: boolean): void {
    const others = this.#unavailable.filter((each) => each !== machine);
    this.#unavailable = available ? others : [...others, machine].sort((a, b) => a - b);
    this.#ownRun.leaveOut(this.#unavailable);
  }

  tally(): Tally {
    return {
      jobCount: this.#jobCount,
      counts: [...this.#counts],
      work: this.#ownRun.loads.work(),
      largest: this.#largest,
      workByPolicy: this.#runs.map(({ policy, loads }) => [policy, loads.work()]),
      unavailable: this.#unavailable,
      adjusted: this.#adjusted,
    };
  }

  #markAdjusted(): void {
    this.#adjusted = true;
    this.#runs = [this.#ownRun];
  }

  #placedBy(pin: string | undefined): PlacedBy {
    if (pin !== undefined) return 'pin';
    const isOnlyOneAvailable = this.#unavailable.length === this.#counts.length - 1;
    return isOnlyOneAvailable ? 'absence' : 'policy';
  }
}
