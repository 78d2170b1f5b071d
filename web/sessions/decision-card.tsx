import type { VNode } from 'preact';
import { formatNumber } from '../../src/number-format.js';
import type { ExplainedJob } from '../api.js';

/** Shows the service's own explanation of where a job went. */
export function DecisionCard({ job }: { job: ExplainedJob }): VNode {
  return (
    <section class="card" aria-label="Decision" aria-live="polite">
      <h2>
        Why <bdi>{job.name || `job #${job.seq}`}</bdi>, of size {formatNumber(job.size)}, went to{' '}
        <bdi>{job.machine}</bdi>
      </h2>
      <p>{job.reason}</p>
    </section>
  );
}
