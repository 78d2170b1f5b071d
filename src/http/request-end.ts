// When a request is over. Node does not say: a request closes once its body is read, and a pipelined
// reply that is still in line hears nothing when its connection closes.
import type { Socket } from 'node:net';
import type { FastifyReply } from 'fastify';

type Listener = (clientLeft: boolean) => void;
type Unfinished = Map<FastifyReply, Listener[]>;

/** One listener on a connection serves all its requests, however many are pipelined. */
const connections = new WeakMap<Socket, Unfinished>();

/** Calls back exactly once: when the reply has gone out or the client has left, and at once if that is past. */
export function onRequestEnd(reply: FastifyReply, listener: Listener): void {
  const { socket } = reply.request.raw;
  if (socket.destroyed || reply.raw.writableFinished) return listener(socket.destroyed);
  const unfinished = connections.get(socket) ?? watch(socket);
  if (!unfinished.has(reply)) {
    unfinished.set(reply, []);
    reply.raw.on('finish', () => end(unfinished, reply, socket.destroyed));
  }
  unfinished.get(reply)!.push(listener);
}

function watch(socket: Socket): Unfinished {
  const unfinished: Unfinished = new Map();
  connections.set(socket, unfinished);
  socket.once('close', () => {
    for (const reply of unfinished.keys()) end(unfinished, reply, true);
  });
  return unfinished;
}

function end(unfinished: Unfinished, reply: FastifyReply, clientLeft: boolean): void {
  const listeners = unfinished.get(reply) ?? [];
  unfinished.delete(reply);
  for (const listener of listeners) listener(clientLeft);
}
