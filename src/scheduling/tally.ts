import type { Decimal } from './decimal.js';
import { max } from './integers.js';
import type { Job, NewJob } from './job.js';
import { PolicyRun, policiesFor, type PolicyName } from './policies/index.js';
import { noWork, type SchedulingModel, type Work } from './model.js';

/** All that must be remembered of a stream, in space that does not grow with it. */
export interface Tally {
  jobCount: number;
  counts: readonly number[];
  work: Work;
  largest: Decimal;
  /** Where each policy would have put the work, so that a result needs no replay. */
  workByPolicy: readonly (readonly [PolicyName, Work])[];
}

export function emptyTally(model: SchedulingModel): Tally {
  const work = noWork(model);
  const workByPolicy = policiesFor(model).map((policy) => [policy, work] as const);
  return { jobCount: 0, counts: work.map(() => 0), work, largest: 0n, workByPolicy };
}

/** Takes a stream on from its tally: assigns each job by one policy, and plays it to the others too. */
export class OnlineScheduler {
  #jobCount: number;
  #largest: Decimal;
  readonly #counts: number[];
  readonly #dispatchers: PolicyRun[];
  readonly #own: PolicyRun;

  constructor(
    policy: PolicyName,
    model: SchedulingModel,
    { jobCount, counts, largest, workByPolicy }: Tally,
  ) {
    this.#jobCount = jobCount;
    this.#largest = largest;
    this.#counts = [...counts];
    this.#dispatchers = workByPolicy.map(([name, work]) => new PolicyRun(name, model, work));
    this.#own = this.#dispatchers.find((each) => each.policy === policy)!;
  }

  assign({ name, size, last }: NewJob): Job {
    const { loads } = this.#own;
    const machine = this.#own.assign(size, last);
    for (const rival of this.#dispatchers) if (rival !== this.#own) rival.assign(size, last);
    this.#counts[machine]!++;
    this.#largest = max(this.#largest, size);
    const allWork = this.#counts.length === 2 ? loads.work() : null;
    return { seq: ++this.#jobCount, name, size, last, machine, ownWork: loads.workOn(machine), allWork };
  }

  tally(): Tally {
    return {
      jobCount: this.#jobCount,
      counts: [...this.#counts],
      work: this.#own.loads.work(),
      largest: this.#largest,
      workByPolicy: this.#dispatchers.map(({ policy, loads }) => [policy, loads.work()]),
    };
  }
}
