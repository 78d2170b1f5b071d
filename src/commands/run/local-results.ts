// What this runner has seen of each job. A fixed split takes its verdict from this, and a runner that leaves a queue
// without a verdict can still say what failed.
import type { JobResult } from '../../queue/protocol/results.js';
import type { ResultEvidence } from '../../queue/records.js';
import type { Batch } from './executor.js';

export interface LocalJob {
  name: string;
  /** A job that has failed more often than --retries allows stays failed, even if it passes later. */
  state: 'passed' | 'failed';
  evidence?: ResultEvidence;
  failureCount: number;
  /** The latest failure, with the batch that it happened in. */
  failure?: { batch: Batch; message: string };
  /** The batch that gave the latest result. */
  batch: Batch;
}

export class LocalResults {
  /** Whether the queue may have forgotten some of these results, because its database went back to an earlier state. */
  mayBeForgotten = false;
  readonly #jobs = new Map<string, LocalJob>();

  constructor(private readonly retries: number) {}

  record(batch: Batch, results: JobResult[]): void {
    for (const { name, passed, evidence, message } of results) {
      const before = this.#jobs.get(name);
      const failureCount = (before?.failureCount ?? 0) + Number(!passed);
      const failure = passed ? before?.failure : { batch, message: message ?? '' };
      const state = passed && failureCount <= this.retries ? 'passed' : 'failed';
      this.#jobs.set(name, { name, state, evidence, failureCount, failure, batch });
    }
  }

  /** The jobs that must fail this runner even if the queue has passed, since it may have miscounted their failures. */
  standingFailures(): string[] {
    const jobs = this.mayBeForgotten ? [...this.#jobs.values()] : [];
    return jobs.filter(({ failureCount }) => failureCount > this.retries).map(({ name }) => name);
  }

  get(name: string): LocalJob | undefined {
    return this.#jobs.get(name);
  }

  inState(state: LocalJob['state']): LocalJob[] {
    return [...this.#jobs.values()].filter((job) => job.state === state);
  }
}
