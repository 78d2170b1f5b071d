// Node starts all the requests that a connection sends at once, and keeps each reply until those before it
// have gone. A thousand short lines could so ask for gigabytes.
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { callbackify } from 'node:util';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { overloaded } from '../../refusal.js';
import { whileConnected } from '../sending.js';
import { hasBody } from '../uploads/json-body.js';

const MAX_WAITING_PER_CONNECTION = 1000;

const waitingCounts = new WeakMap<Socket, number>();

/** Resolves once the replies ahead on the same connection have gone out. */
export async function waitForEarlierReplies(reply: FastifyReply): Promise<void> {
  if (reply.raw.socket) return;
  const { socket } = reply.request.raw;
  const ahead = waitingCounts.get(socket) ?? 0;
  if (ahead >= MAX_WAITING_PER_CONNECTION) throw overloaded('pipelined requests');
  waitingCounts.set(socket, ahead + 1);
  await once(reply.raw, 'socket', { signal: whileConnected(reply) });
  waitingCounts.set(socket, waitingCounts.get(socket)! - 1);
}

/** A body is still read at once: pipelined jobs share a commit, and an unread body would hide that its client left. */
export function limitPipelining(app: FastifyInstance): void {
  app.addHook('preParsing', (request, reply, _payload, done) => {
    if (reply.raw.socket || hasBody(request)) done();
    else callbackify(waitForEarlierReplies)(reply, done);
  });
}
