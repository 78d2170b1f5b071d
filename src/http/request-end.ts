// Reports when a request is over: either its reply has been sent, or its client has disconnected.
//
// Node has no one event for this. A request emits 'close' as soon as its body has been read. A pipelined reply, which
// is queued behind earlier replies on the same connection, emits nothing if the connection closes. So this file
// listens both for 'finish' on the reply and for 'close' on the socket.
import type { Socket } from 'node:net';
import type { FastifyReply } from 'fastify';

type Listener = (clientLeft: boolean) => void;
type OpenReplies = Map<FastifyReply, Listener[]>;

/** The open replies of each connection. They share one 'close' listener, however many requests are pipelined. */
const connections = new WeakMap<Socket, OpenReplies>();

/** Calls `listener` exactly once, when the request is over. If it is already over, the call is immediate. */
export function onRequestEnd(reply: FastifyReply, listener: Listener): void {
  const { socket } = reply.request.raw;
  if (socket.destroyed || reply.raw.writableFinished) return listener(socket.destroyed);
  const openReplies = connections.get(socket) ?? watchSocket(socket);
  if (!openReplies.has(reply)) {
    openReplies.set(reply, []);
    reply.raw.on('finish', () => notifyListeners(openReplies, reply, socket.destroyed));
  }
  openReplies.get(reply)!.push(listener);
}

function watchSocket(socket: Socket): OpenReplies {
  const openReplies: OpenReplies = new Map();
  connections.set(socket, openReplies);
  socket.once('close', () => {
    for (const reply of openReplies.keys()) notifyListeners(openReplies, reply, true);
  });
  return openReplies;
}

function notifyListeners(openReplies: OpenReplies, reply: FastifyReply, clientLeft: boolean): void {
  const listeners = openReplies.get(reply) ?? [];
  openReplies.delete(reply);
  for (const listener of listeners) listener(clientLeft);
}
