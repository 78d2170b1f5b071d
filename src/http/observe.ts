import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { Metrics } from '../metrics.js';
import { onRequestEnd } from './request-end.js';

/** A proxy's id is kept if it is safe to put in a header and a log. */
export function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.:-]{1,100}$/.test(given) ? given : randomUUID();
}

const PROBES = new Set(['/healthz', '/readyz', '/metrics']);

/** As nginx logs a request whose client left before the reply was out. */
const CLIENT_LEFT = 499;

/** One log line and one measurement for each request. Queries and headers stay out, as they may hold secrets. */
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
