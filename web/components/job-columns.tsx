// The columns in which a session, a queue and a game all show their jobs.
import type { ComponentChildren } from 'preact';
import { formatNumber } from '../../src/number-format.js';
import type { Column } from './table.js';

interface PlacedJob {
  /** These three are null for a queue's job that has not come so far. */
  machine: string | null;
  start: number | null;
  finish: number | null;
  pinned?: boolean;
}

interface Parts<Job> {
  name: (job: Job) => ComponentChildren;
  /** A column to put before the times. */
  extra: Column<Job>;
  formatTime?: (time: number) => string;
}

export function jobColumns<Job extends PlacedJob>({
  name,
  extra,
  formatTime = formatNumber,
}: Parts<Job>): Column<Job>[] {
  const timeOf = (time: number | null): string => (time === null ? '–' : formatTime(time));
  return [
    { heading: 'Job', class: 'name', cell: name },
    {
      heading: 'Machine',
      class: 'name',
      cell: ({ machine, pinned }) => (
        <>
          <bdi>{machine ?? '–'}</bdi>
          {pinned && <small>pinned</small>}
        </>
      ),
    },
    extra,
    { heading: 'Start', class: 'number wide-only', cell: ({ start }) => timeOf(start) },
    { heading: 'Finish', class: 'number wide-only', cell: ({ finish }) => timeOf(finish) },
  ];
}
