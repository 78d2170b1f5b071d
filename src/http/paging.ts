// Sends a list, either as one page of JSON or whole as CSV.
//
// A page looks like {"jobs": […], "nextCursor": "100"}. It ends after `limit` items or before it would exceed
// LIMITS.pageBytes, whichever comes first. The client passes `nextCursor` back to get the next page, and the cursor
// is null on the final page.
import type { FastifyReply } from 'fastify';
import Negotiator from 'negotiator';
import { LIMITS } from '../limits.js';
import { StreamedList, streamJson } from './json-stream.js';
import { sendStream, varyOn } from './sending.js';

export interface Page<Item> {
  /** The name of the reply's field that holds the items, such as "jobs". */
  field: string;
  limit: number;
  /**
   * Up to `limit + 1` items, in batches. The extra item is not sent: it shows that another page follows. A batch is
   * read only if the page needs it.
   */
  parts: AsyncIterable<Item[]> | Iterable<Item[]>;
  /** Converts an item to the form in which the client sees it. */
  view: (item: Item) => unknown;
  /** Returns the cursor of the page that starts after this item. */
  cursorAfter: (item: Item) => string;
}

/**
 * A page of up to this many characters is built completely before any of it is sent, so that a failure gives a
 * problem document and not a truncated reply. Raising it extends that to longer pages, and costs memory per request.
 */
const BUFFERED_CHARACTERS = 2 ** 21;

/** The bytes of a page that are reserved for the field's name and the cursor. Raising it leaves fewer for items. */
const ENVELOPE_BYTES = 2 ** 12;

export function sendPage<Item>(reply: FastifyReply, page: Page<Item>): FastifyReply {
  const { field, limit, parts, view, cursorAfter } = page;
  let nextCursor: string | null = null;

  /**
   * Yields the JSON of the items that fit on the page, and sets `nextCursor` if an item is left over. A part is yielded
   * whole, so that memory is reserved for all of it at once.
   */
  async function* serializeItems(): AsyncGenerator<string> {
    let count = 0;
    let bytes = ENVELOPE_BYTES;
    let previous: Item | undefined;
    for await (const part of parts) {
      const texts: string[] = [];
      for (const item of part) {
        const json = JSON.stringify(view(item));
        const commaBytes = count > 0 ? 1 : 0;
        bytes += commaBytes + Buffer.byteLength(json);
        // The first item is sent whatever its size, so that a client that follows the cursors always makes progress.
        if (previous !== undefined && (count === limit || bytes > LIMITS.pageBytes)) {
          nextCursor = cursorAfter(previous);
          break;
        }
        texts.push(json);
        previous = item;
        count++;
      }
      if (texts.length > 0) yield texts.join(',');
      if (nextCursor !== null) return;
    }
  }

  const body = { [field]: new StreamedList(serializeItems()), nextCursor: () => nextCursor };
  return streamJson(reply, body, BUFFERED_CHARACTERS);
}

/** Whether the client prefers CSV to JSON. Also tells caches that the reply depends on the Accept header. */
export function wantsCsv(reply: FastifyReply): boolean {
  varyOn(reply, 'Accept');
  return new Negotiator(reply.request).mediaType(['application/json', 'text/csv']) === 'text/csv';
}

/** Streams CSV as a download named `<id>.csv`. */
export function sendExport(reply: FastifyReply, id: string, csv: AsyncIterable<string>): FastifyReply {
  reply.header('content-disposition', `attachment; filename="${id}.csv"`);
  return sendStream(reply, 'text/csv; charset=utf-8', csv);
}
