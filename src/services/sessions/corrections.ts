// Tells a session what really happened: how large its jobs were, and which of its machines are available. Each method
// resolves once that is committed.
import type { Decimal } from '../../scheduling/decimal.js';
import type { Job } from '../../scheduling/job.js';
import type { SessionRef, SessionWithOptimum } from '../../scheduling/session.js';
import type { Results } from './results.js';
import type { SessionWriter } from './session-writer.js';

export class Corrections {
  constructor(
    private readonly writer: SessionWriter,
    private readonly results: Results,
  ) {}

  /** `sizes` has each actual size by its job's `seq`. In a closed session, it waits up to `wait` seconds for the optimum. */
  async reportSizes(
    ref: SessionRef,
    sizes: ReadonlyMap<number, Decimal>,
    wait = 0,
    signal?: AbortSignal,
  ): Promise<{ session: SessionWithOptimum; jobs: Job[] }> {
    const { session, jobs } = await this.writer.submit(ref, { kind: 'sizes', sizes });
    if (!session.closedAt) return { session: { ...session, optimum: null }, jobs };
    return { session: await this.results.afterNewSizes(session, wait, signal), jobs };
  }

  async setAvailable(ref: SessionRef, machine: string, available: boolean): Promise<SessionWithOptimum> {
    const { session } = await this.writer.submit(ref, { kind: 'availability', machine, available });
    return { ...session, optimum: null };
  }
}
