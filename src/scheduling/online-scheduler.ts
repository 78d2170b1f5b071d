// Places a session's jobs one by one, and keeps its *tally*: the running totals that are all that a policy needs to
// know of the past. The tally is stored with the session, so any replica can carry on without reading the earlier jobs.
//
// Each job is also given to every other policy, so that the result can say what those would have achieved.
import type { Decimal } from './decimal.js';
import { max } from './integers.js';
import type { Job, NewJob } from './job.js';
import { PolicyRun, policiesFor, type PolicyName } from './policies/index.js';
import { noWork, type SchedulingModel, type Work } from './model.js';

export interface Tally {
  jobCount: number;
  /** The number of jobs on each machine. */
  counts: readonly number[];
  work: Work;
  /** The largest size so far. */
  largest: Decimal;
  /** The work that each policy would have put on each machine. */
  workByPolicy: readonly (readonly [PolicyName, Work])[];
}

export function emptyTally(model: SchedulingModel): Tally {
  const work = noWork(model);
  const workByPolicy = policiesFor(model).map((policy) => [policy, work] as const);
  return { jobCount: 0, counts: work.map(() => 0), work, largest: 0n, workByPolicy };
}

export class OnlineScheduler {
  #jobCount: number;
  #largest: Decimal;
  readonly #counts: number[];
  readonly #runs: PolicyRun[];
  readonly #ownRun: PolicyRun;

  constructor(
    policy: PolicyName,
    model: SchedulingModel,
    { jobCount, counts, largest, workByPolicy }: Tally,
  ) {
    this.#jobCount = jobCount;
    this.#largest = largest;
    this.#counts = [...counts];
    this.#runs = workByPolicy.map(([name, work]) => new PolicyRun(name, model, work));
    this.#ownRun = this.#runs.find((each) => each.policy === policy)!;
  }

  assign({ name, size, last }: NewJob): Job {
    const { loads } = this.#ownRun;
    const machine = this.#ownRun.assign(size, last);
    for (const run of this.#runs) if (run !== this.#ownRun) run.assign(size, last);
    this.#counts[machine]!++;
    this.#largest = max(this.#largest, size);
    const allWork = this.#counts.length === 2 ? loads.work() : null;
    return { seq: ++this.#jobCount, name, size, last, machine, ownWork: loads.workOn(machine), allWork };
  }

  tally(): Tally {
    return {
      jobCount: this.#jobCount,
      counts: [...this.#counts],
      work: this.#ownRun.loads.work(),
      largest: this.#largest,
      workByPolicy: this.#runs.map(({ policy, loads }) => [policy, loads.work()]),
    };
  }
}
