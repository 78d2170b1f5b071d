// Helpers for sending replies, and for stopping the work on a reply whose client has disconnected.
import { addAbortSignal, Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { causeOf } from '../cause.js';
import { onRequestEnd } from './request-end.js';

export const JSON_TYPE = 'application/json; charset=utf-8';

/**
 * Returns a signal that aborts if the client disconnects before its reply has been sent. If the client is already
 * gone, the signal is already aborted. Routes pass it to slow work, such as a search or a chart.
 */
export function whileConnected(reply: FastifyReply): AbortSignal {
  const controller = new AbortController();
  onRequestEnd(reply, (clientLeft) => clientLeft && controller.abort());
  return controller.signal;
}

export function sendSvg(reply: FastifyReply, svg: string): FastifyReply {
  return reply.type('image/svg+xml; charset=utf-8').send(svg);
}

/** Sends each chunk as it is produced, and stops asking for chunks if the client disconnects. */
export function sendStream(reply: FastifyReply, type: string, chunks: AsyncIterable<string>): FastifyReply {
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
