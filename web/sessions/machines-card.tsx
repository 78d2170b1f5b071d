// The card that lists a session's machines with their loads. While it is open, each can be taken out and brought back.
import type { VNode } from 'preact';
import { formatNumber } from '../../src/number-format.js';
import { api, dataOf, type Session } from '../api.js';
import { Badge, ErrorMessage } from '../components/status.js';
import { type Column, MachineTable } from '../components/table.js';
import { useAction } from '../hooks/action.js';
import { endsGuarantee } from './session-labels.js';

type Machine = Session['machines'][number];

export function MachinesCard({ session }: { session: Session }): VNode {
  const { id, status, machines } = session;
  const { run, busy, error } = useAction();
  const isOpen = status === 'open';

  const toggle = ({ name, available }: Machine): void =>
    run(() =>
      dataOf(
        api.PATCH('/v1/sessions/{id}/machines/{name}', {
          params: { path: { id, name } },
          body: { available: !available },
        }),
      ),
    );
  const stateOf = (machine: Machine): VNode => {
    const label = machine.available ? 'Take out' : 'Bring back';
    return (
      <>
        {!machine.available && <Badge state="out" />}{' '}
        {isOpen && (
          <button
            class="link"
            aria-label={`${label} ${machine.name}`}
            aria-disabled={busy}
            onClick={() => toggle(machine)}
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
      <ErrorMessage message={error?.message} />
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
