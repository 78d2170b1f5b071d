// The table of the latest jobs of a session or an adversary game, with each job's machine, size, start and finish.
import type { VNode } from 'preact';
import { formatNumber } from '../../src/number-format.js';
import type { Job } from '../api.js';
import { Badge } from './status.js';

/** How many jobs the views show in this table. Raising it makes the table longer, and a session's view fetches more. */
export const LATEST_JOBS = 10;

/** The jobs of a game are never pinned or corrected. */
export type ShownJob = Omit<Job, 'loads' | 'optimalMachine' | 'actualSize' | 'pinned'> & Partial<Job>;

/** Takes jobs oldest first and shows them newest first, so that the latest job is always in the top row. */
export function JobTable({ jobs }: { jobs: ShownJob[] }): VNode {
  return (
    <table aria-label="Latest jobs">
      <thead>
        <tr>
          <th>Job</th>
          <th>Machine</th>
          <th class="number">Size</th>
          <th class="number wide-only">Start</th>
          <th class="number">Finish</th>
        </tr>
      </thead>
      <tbody>
        {jobs
          .toReversed()
          .map(({ seq, name, size, actualSize = null, last, machine, pinned, start, finish }) => (
            <tr key={seq}>
              <td class="name">
                <span class="muted">#{seq}</span> <bdi>{name}</bdi> {last && <Badge state="last" />}
              </td>
              <td class="name">
                {machine}
                {pinned && <span class="muted"> (pinned)</span>}
              </td>
              <td class="number">
                {formatNumber(size)}
                {actualSize !== null && <span class="muted"> (really {formatNumber(actualSize)})</span>}
              </td>
              <td class="number wide-only">{formatNumber(start)}</td>
              <td class="number">{formatNumber(finish)}</td>
            </tr>
          ))}
      </tbody>
    </table>
  );
}
