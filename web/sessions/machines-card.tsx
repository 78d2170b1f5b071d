// The card that lists a session's machines with their loads. While it is open, each can be taken out and brought back.
import type { VNode } from 'preact';
import { formatNumber } from '../../src/number-format.js';
import type { Session } from '../api.js';
import { Badge } from '../components/status.js';
import { type Column, MachineTable } from '../components/table.js';
import { enqueue, useWaiting } from './outbox.js';
import { endsGuarantee } from './session-labels.js';

type Machine = Session['machines'][number];

export function MachinesCard({ session }: { session: Session }): VNode {
  const { id, status, machines } = session;
  const waiting = useWaiting(id);
  const isOpen = status === 'open';

  const stateOf = ({ name, available }: Machine): VNode => {
    const label = available ? 'Take out' : 'Bring back';
    const isWaiting = waiting.some(({ change }) => change.kind === 'availability' && change.machine === name);
    return (
      <>
        {!available && <Badge state="out" />}{' '}
        {isOpen && (
          <button
            class="link"
            aria-label={`${label} ${name}`}
            aria-disabled={isWaiting}
            onClick={() =>
              isWaiting || enqueue(id, { kind: 'availability', machine: name, available: !available })
            }
          >
            {label}
          </button>
        )}
      </>
    );
  };
  const columns: Column<Machine>[] = [
    { heading: 'Speed', class: 'number', cell: ({ speed }) => formatNumber(speed, 4) },
    { heading: 'Jobs', class: 'number wide-only', cell: ({ jobCount }) => formatNumber(jobCount) },
    { heading: 'Load', class: 'number strong', cell: ({ load }) => formatNumber(load) },
  ];
  if (isOpen || machines.some(({ available }) => !available))
    columns.push({ heading: 'State', class: 'number', cell: stateOf });

  return (
    <section class="card">
      <h2>Machines</h2>
      <MachineTable machines={machines} columns={columns} />
      <small>
        A machine's load is the time that it needs for its jobs.{' '}
        {isOpen && (
          <>
            One that is out keeps its jobs, and gets no more.{' '}
            {endsGuarantee(session, 'A job that arrives meanwhile')}
          </>
        )}
      </small>
    </section>
  );
}
