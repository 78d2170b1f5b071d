// The first two columns of the list of sessions and of the list of queues.
import type { Column } from './table.js';

const DATE_TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const formatDateTime = (time: string): string => DATE_TIME.format(new Date(time));

interface Naming<Item> {
  heading: string;
  /** The view to which a name links. */
  view: string;
  nameOf: (item: Item) => string;
  describe: (item: Item) => string;
}

/** A link with the item's name, and the time of its creation. On a phone the time moves below the name. */
export function nameAndDate<Item extends { id: string; createdAt: string }>({
  heading,
  view,
  nameOf,
  describe,
}: Naming<Item>): Column<Item>[] {
  return [
    {
      heading,
      class: 'name',
      cell: (item) => (
        <>
          <a href={`#/${view}/${item.id}`}>{nameOf(item)}</a>
          <small>{describe(item)}</small>
          <small class="narrow-only">{formatDateTime(item.createdAt)}</small>
        </>
      ),
    },
    { heading: 'Created', class: 'wide-only muted when', cell: ({ createdAt }) => formatDateTime(createdAt) },
  ];
}
