// Helpers for sending replies, and for stopping the work on a reply whose client has disconnected.
import { addAbortSignal, Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';
import { causeOf } from '../cause.js';
import type { HeapBudget, Reserve } from '../heap.js';
import { onRequestEnd } from './request-end.js';

declare module 'fastify' {
  interface FastifyInstance {
    heap: HeapBudget;
  }
}

export const JSON_TYPE = 'application/json; charset=utf-8';

/** How many characters are written before the event loop gets a turn. Raising it delays other requests for longer. */
const CHARACTERS_PER_TURN = 2 ** 15;

/**
 * The heap that one character of a reply needs, as measured. Text takes up to two bytes for each, and a chunk is copied
 * before it is sent. A piece also keeps the rows and texts that it was made from, until the next has arrived.
 */
const HEAP_PER_CHARACTER = { chunk: 4, piece: 8 };

/**
 * Returns a signal that aborts if the client disconnects before its reply has been sent. If the client is already
 * gone, the signal is already aborted. Routes pass it to slow work, such as a search or a chart.
 */
export function whileConnected(reply: FastifyReply): AbortSignal {
  const controller = new AbortController();
  onRequestEnd(reply, (clientLeft) => clientLeft && controller.abort());
  return controller.signal;
}

/** Returns a function that reserves memory until the request is over. */
export function reserveForRequest(reply: FastifyReply): Reserve {
  const { reserve, release } = reply.server.heap.open();
  onRequestEnd(reply, release);
  return reserve;
}

/** Tells caches that the reply also depends on this header of the request. */
export function varyOn(reply: FastifyReply, header: string): void {
  reply.header('vary', [reply.getHeader('vary') ?? [], header].flat().join(', '));
}

export function sendSvg(reply: FastifyReply, svg: string): FastifyReply {
  return reply.type('image/svg+xml; charset=utf-8').send(svg);
}

/**
 * Sends the pieces as they are produced, in chunks of at least `chunkLength` characters, apart from the final chunk. It
 * stops asking for pieces if the client disconnects. The headers go out with the first chunk, so an error before that
 * point still becomes a problem document. A later error cuts the reply short.
 */
export function sendStream(
  reply: FastifyReply,
  type: string,
  pieces: AsyncIterable<string>,
  chunkLength = CHARACTERS_PER_TURN,
): FastifyReply {
  const chunks = joinIntoChunks(reply, pieces, chunkLength);
  // For a HEAD request, Fastify would produce the whole body, perhaps a million rows, only to discard it.
  const stream = Readable.from(reply.request.method === 'HEAD' ? [] : chunks, { objectMode: false });
  stream.on('error', (error) => {
    // Once the headers are sent, it is too late for a problem document. Only this log line then distinguishes a
    // failure of the service from a client that disconnected.
    if (reply.raw.headersSent && error.name !== 'AbortError')
      reply.log.warn({ cause: causeOf(error) }, 'A reply was cut short');
  });
  return reply.type(type).send(addAbortSignal(whileConnected(reply), stream));
}

/**
 * A slow client keeps a chunk in memory for as long as it likes, so memory is reserved for the longest one. Only a GET can
 * be refused here. Any other request may have stored something, and has reserved memory along with its body.
 */
async function* joinIntoChunks(
  reply: FastifyReply,
  pieces: AsyncIterable<string>,
  chunkLength: number,
): AsyncGenerator<string> {
  const signal = whileConnected(reply);
  const reserve = reply.request.method === 'GET' ? reserveForRequest(reply) : null;
  let chunk = '';
  let reserved = 0;
  let charactersThisTurn = 0;
  for await (const piece of pieces) {
    chunk += piece;
    charactersThisTurn += piece.length;
    const needed = HEAP_PER_CHARACTER.chunk * chunk.length + HEAP_PER_CHARACTER.piece * piece.length;
    if (needed > reserved) reserve?.(needed - reserved);
    reserved = Math.max(reserved, needed);
    if (chunk.length >= chunkLength) {
      yield chunk;
      chunk = '';
    }
    if (charactersThisTurn >= CHARACTERS_PER_TURN) {
      await nextTurn();
      charactersThisTurn = 0;
    }
    signal.throwIfAborted();
  }
  yield chunk;
}
