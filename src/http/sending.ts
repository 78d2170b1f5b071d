import { addAbortSignal, Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';
import { causeOf } from '../cause.js';
import { onRequestEnd } from './request-end.js';

export const JSON_TYPE = 'application/json; charset=utf-8';

/** How much of a reply is made before other requests get their turn. */
export const CHARACTERS_PER_TURN = 2 ** 15;
const ITEMS_PER_TURN = 500;

/** A list in a reply whose items are made as they are sent, so that a long one neither stalls nor fills memory. */
export class LazyList {
  constructor(
    readonly length: number,
    readonly itemAt: (index: number) => unknown,
  ) {}
}

/** Aborts when the client leaves before its reply is out, or has left already, so that nothing works for nobody. */
export function whileConnected(reply: FastifyReply): AbortSignal {
  const controller = new AbortController();
  onRequestEnd(reply, (clientLeft) => clientLeft && controller.abort());
  return controller.signal;
}

export function sendSvg(reply: FastifyReply, svg: string): FastifyReply {
  return reply.type('image/svg+xml; charset=utf-8').send(svg);
}

export function sendStream(reply: FastifyReply, type: string, chunks: AsyncIterable<string>): FastifyReply {
  // Fastify would make the whole body of a HEAD, such as a million rows, only to drop it.
  const stream = Readable.from(reply.request.method === 'HEAD' ? [] : chunks, { objectMode: false });
  stream.on('error', (error) => {
    // Too late for a problem document, so the log alone can tell this from a client that left.
    if (reply.raw.headersSent && error.name !== 'AbortError')
      reply.log.warn({ cause: causeOf(error) }, 'A reply was cut short');
  });
  return reply.type(type).send(addAbortSignal(whileConnected(reply), stream));
}

/** Sends JSON that may hold LazyLists. */
export function sendLazyJson(reply: FastifyReply, value: object): FastifyReply {
  return sendStream(reply, JSON_TYPE, chunksOf(value));
}

async function* chunksOf(value: object): AsyncGenerator<string> {
  let chunk = '';
  for (const piece of piecesOf(value)) {
    chunk += piece;
    if (chunk.length < CHARACTERS_PER_TURN) continue;
    yield chunk;
    chunk = '';
    await nextTurn();
  }
  yield chunk;
}

function* piecesOf(value: unknown): Generator<string> {
  if (value instanceof LazyList) {
    yield '[';
    for (let start = 0; start < value.length; start += ITEMS_PER_TURN) {
      const length = Math.min(ITEMS_PER_TURN, value.length - start);
      const items = JSON.stringify(Array.from({ length }, (_, i) => value.itemAt(start + i)));
      yield (start > 0 ? ',' : '') + items.slice(1, -1);
    }
    yield ']';
  } else if (typeof value === 'object' && value !== null) {
    const isArray = Array.isArray(value);
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    yield isArray ? '[' : '{';
    for (const [i, [key, item]] of entries.entries()) {
      yield (i > 0 ? ',' : '') + (isArray ? '' : `${JSON.stringify(key)}:`);
      yield* piecesOf(item);
    }
    yield isArray ? ']' : '}';
  } else yield JSON.stringify(value);
}
