// Gives each request an id, a line in the log and a sample in the histogram of durations.
import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { Metrics } from '../metrics.js';
import { onRequestEnd } from './request-end.js';

/** Returns the caller's X-Request-Id if that is safe to put in a header and a log, and otherwise a new id. */
export function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.:-]{1,100}$/.test(given) ? given : randomUUID();
}

/** Monitoring calls these routes constantly, so they are logged only at the debug level. */
const PROBES = new Set(['/healthz', '/readyz', '/metrics']);

/** The status that is logged when the client disconnects before its reply is sent. The number is nginx's. */
const CLIENT_LEFT = 499;

/** Records each request when it ends. The query and the headers are left out, because they may hold secrets. */
export function observeRequests(app: FastifyInstance, metrics: Metrics): void {
  const record = ({ request, elapsedTime }: FastifyReply, status: number): void => {
    const { method, url, owner } = request;
    const route = request.routeOptions.url ?? 'unknown';
    metrics.requestSeconds.observe({ method, route, status }, elapsedTime / 1000);
    const entry = {
      method,
      path: url.split('?', 1)[0],
      status,
      ms: Math.round(elapsedTime * 10) / 10,
      owner: owner || undefined,
    };
    request.log[PROBES.has(route) ? 'debug' : 'info'](entry, 'request');
  };
  app.addHook('onRequest', (request, reply, done) => {
    reply.header('x-request-id', request.id);
    onRequestEnd(reply, (clientLeft) => record(reply, clientLeft ? CLIENT_LEFT : reply.statusCode));
    done();
  });
}
