// The card in a queue's view that lists the machines, with their declared and measured speeds. While the queue runs, it
// shows each machine's state. Afterwards it shows how many jobs each ran, and for how long it was busy.
import type { VNode } from 'preact';
import { formatCount, formatNumber, formatSeconds } from '../../src/number-format.js';
import type { Queue, QueueResult } from '../api.js';
import { Badge } from '../components/status.js';

/**
 * With more machines than this the table starts collapsed, since the chart already has a row for each. Raising it makes
 * the view of a large queue longer.
 */
const MAX_EXPANDED_ROWS = 16;

export function MachinesCard({
  queue: { machines },
  result,
}: {
  queue: Queue;
  result: QueueResult | null;
}): VNode {
  const worked = new Map(result?.machines.map((machine) => [machine.name, machine]));
  const table = (
    <table aria-label="Machines">
      <thead>
        <tr>
          <th>Machine</th>
          <th class="number">Declared speed</th>
          <th class="number">Measured</th>
          {result && <th class="number">Jobs</th>}
          <th class="number">{result ? 'Busy' : 'State'}</th>
        </tr>
      </thead>
      <tbody>
        {machines.map(({ name, speed, measuredSpeed, state }) => {
          const work = worked.get(name);
          return (
            <tr key={name}>
              <td class="name">{name}</td>
              <td class="number">{formatNumber(speed, 4)}</td>
              <td class="number strong">{measuredSpeed === null ? '–' : formatNumber(measuredSpeed, 2)}</td>
              {result && <td class="number">{work ? formatNumber(work.jobCount) : '–'}</td>}
              <td class="number">
                {!result ? <Badge state={state} /> : work ? formatSeconds(work.busy) : '–'}
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );

  return (
    <section class="card">
      <h2>Machines</h2>
      {machines.length <= MAX_EXPANDED_ROWS ? (
        table
      ) : (
        <details>
          <summary>All {formatCount(machines.length, 'machine')}</summary>
          {table}
        </details>
      )}
    </section>
  );
}
