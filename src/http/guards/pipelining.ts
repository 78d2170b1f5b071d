// Guards against a client that exhausts the memory by HTTP pipelining, which is sending many requests on one
// connection without waiting for the replies.
//
// Node starts all those requests at once, and buffers each reply until the replies before it have been sent. A
// thousand short GETs could therefore fill gigabytes. So a pipelined request with no body is not started until the
// earlier replies have been sent. Node marks that moment by assigning the socket to the reply: until then,
// `reply.raw.socket` is null.
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { callbackify } from 'node:util';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { overloaded } from '../../refusal.js';
import { whileConnected } from '../sending.js';
import { hasBody } from '../uploads/json-body.js';

/** Further requests get 503. Raising it lets one connection keep more waiting requests in memory. */
const MAX_WAITING_PER_CONNECTION = 1000;

/** How many requests are waiting on each connection. */
const waitingCounts = new WeakMap<Socket, number>();

/** Resolves once the earlier replies on the same connection have been sent. Rejects if the client disconnects. */
export async function waitForEarlierReplies(reply: FastifyReply): Promise<void> {
  if (reply.raw.socket) return;
  const { socket } = reply.request.raw;
  const waiting = waitingCounts.get(socket) ?? 0;
  if (waiting >= MAX_WAITING_PER_CONNECTION) throw overloaded('pipelined requests');
  waitingCounts.set(socket, waiting + 1);
  await once(reply.raw, 'socket', { signal: whileConnected(reply) });
  waitingCounts.set(socket, waitingCounts.get(socket)! - 1);
}

/**
 * Makes each pipelined request that has no body wait for the earlier replies. A request with a body starts at once,
 * for two reasons: pipelined jobs can then share a commit, and an unread body would keep Node from noticing that the
 * client has disconnected.
 */
export function limitPipelining(app: FastifyInstance): void {
  app.addHook('preParsing', (request, reply, _payload, done) => {
    if (reply.raw.socket || hasBody(request)) done();
    else callbackify(waitForEarlierReplies)(reply, done);
  });
}
