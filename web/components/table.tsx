// A table that is described by its columns.
import type { ComponentChildren, VNode } from 'preact';
import { formatCount } from '../../src/number-format.js';

export interface Column<Item> {
  heading: string;
  cell: (item: Item) => ComponentChildren;
  /** `name` wraps anywhere, `number` is aligned to the right, and `wide-only` is left out on a phone. */
  class: string;
}

export interface TableProps<Item> {
  label: string;
  columns: Column<Item>[];
  keyOf: (item: Item) => string | number;
  isMarked?: (item: Item) => boolean;
}

export function Table<Item>({
  label,
  columns,
  items,
  keyOf,
  isMarked,
}: TableProps<Item> & { items: Item[] }): VNode {
  return (
    <table aria-label={label}>
      <thead>
        <tr>
          {columns.map((column) => (
            <th class={column.class}>{column.heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {items.map((item) => (
          <tr key={keyOf(item)} class={isMarked?.(item) ? 'marked' : undefined}>
            {columns.map((column) => (
              <td class={column.class}>{column.cell(item)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/**
 * With more machines than this their table starts collapsed, since the chart already has a row for each. Raising it makes
 * such a view longer.
 */
const MAX_EXPANDED_MACHINES = 16;

/** The machines of a session or a queue. `columns` follow the one with the name. */
export function MachineTable<Machine extends { name: string }>(props: {
  machines: Machine[];
  columns: Column<Machine>[];
}): VNode {
  const { machines, columns } = props;
  const table = (
    <Table
      label="Machines"
      columns={[{ heading: 'Machine', class: 'name', cell: ({ name }) => <bdi>{name}</bdi> }, ...columns]}
      items={machines}
      keyOf={({ name }) => name}
    />
  );
  if (machines.length <= MAX_EXPANDED_MACHINES) return table;
  return (
    <details>
      <summary>All {formatCount(machines.length, 'machine')}</summary>
      {table}
    </details>
  );
}
