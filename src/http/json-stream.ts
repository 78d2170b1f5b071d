// Writes a large JSON reply piece by piece. One call of JSON.stringify on 100,000 jobs would block the event loop,
// and would hold the whole reply in memory.
//
// The value to send is plain JSON data, in which two more things may appear:
// - a StreamedList, which becomes an array whose items are produced while the reply is being sent;
// - a function, which is called when the writer reaches it, and so can depend on the lists before it.
import type { FastifyReply } from 'fastify';
import { JSON_TYPE, sendStream } from './sending.js';

/** How many items go into one JSON.stringify. Raising it saves calls, but each call blocks for longer. */
const ITEMS_PER_BATCH = 500;

/** A JSON array that can be sent once. Each fragment is the JSON of one item, or of several with commas between. */
export class StreamedList {
  constructor(readonly fragments: AsyncIterable<string> | Iterable<string>) {}
}

/** The array [itemAt(0), …, itemAt(length − 1)]. An item is computed only when it is about to be sent. */
export function lazyList(length: number, itemAt: (index: number) => unknown): StreamedList {
  function* batches(): Generator<string> {
    for (let start = 0; start < length; start += ITEMS_PER_BATCH) {
      const count = Math.min(ITEMS_PER_BATCH, length - start);
      const items = Array.from({ length: count }, (_, i) => itemAt(start + i));
      yield JSON.stringify(items).slice(1, -1);
    }
  }
  return new StreamedList(batches());
}

/** Sends `value` as `sendStream` does. */
export function streamJson(reply: FastifyReply, value: object, chunkLength?: number): FastifyReply {
  return sendStream(reply, JSON_TYPE, serialize(value), chunkLength);
}

/** Yields the JSON text of a value in small pieces. */
async function* serialize(value: unknown): AsyncGenerator<string> {
  let separator = '';
  if (value instanceof StreamedList) {
    yield '[';
    for await (const fragment of value.fragments) {
      yield separator + fragment;
      separator = ',';
    }
    yield ']';
  } else if (typeof value === 'object' && value !== null) {
    const isArray = Array.isArray(value);
    yield isArray ? '[' : '{';
    for (const [key, item] of Object.entries(value)) {
      if (item === undefined) continue;
      yield isArray ? separator : `${separator}${JSON.stringify(key)}:`;
      yield* serialize(item);
      separator = ',';
    }
    yield isArray ? ']' : '}';
  } else {
    yield JSON.stringify(typeof value === 'function' ? value() : value);
  }
}
