// The card in a queue's view that lists the machines, with their declared and measured speeds. While the round runs, it
// shows each machine's state. Afterwards it shows how many jobs each ran, and for how long it was busy.
import type { VNode } from 'preact';
import { formatNumber, formatSeconds } from '../../src/number-format.js';
import type { Queue, QueueResult } from '../api.js';
import { Badge } from '../components/status.js';
import { type Column, MachineTable } from '../components/table.js';

type Machine = Queue['machines'][number];

export function MachinesCard({ queue, result }: { queue: Queue; result: QueueResult | null }): VNode {
  const worked = new Map(result?.machines.map((machine) => [machine.name, machine]));
  const show = (value: number | null | undefined, format: (value: number) => string): string =>
    typeof value === 'number' ? format(value) : '–';
  // The queue itself has the speeds of its latest round only.
  const isEarlier = result !== null && result.round < queue.round;
  const measuredSpeedOf = (machine: Machine): number | null | undefined =>
    (isEarlier ? worked.get(machine.name) : machine)?.measuredSpeed;

  const speeds: Column<Machine>[] = [
    { heading: 'Declared speed', class: 'number', cell: ({ speed }) => formatNumber(speed, 4) },
    {
      heading: 'Measured',
      class: 'number strong',
      cell: (machine) => show(measuredSpeedOf(machine), (speed) => formatNumber(speed, 2)),
    },
  ];
  const work: Column<Machine>[] = result
    ? [
        {
          heading: 'Jobs',
          class: 'number',
          cell: ({ name }) => show(worked.get(name)?.jobCount, formatNumber),
        },
        { heading: 'Busy', class: 'number', cell: ({ name }) => show(worked.get(name)?.busy, formatSeconds) },
      ]
    : [{ heading: 'State', class: 'number', cell: ({ state }) => <Badge state={state} /> }];

  return (
    <section class="card">
      <h2>Machines</h2>
      <MachineTable machines={queue.machines} columns={[...speeds, ...work]} />
    </section>
  );
}
