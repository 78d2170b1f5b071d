// Guards the web page and Swagger UI against injected scripts, framing by other sites and content-type sniffing, by
// putting helmet's standard headers, such as Content-Security-Policy, on every reply.
import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';
import helmet from 'helmet';

export function setSecurityHeaders(app: FastifyInstance): void {
  // With upgrade-insecure-requests, a browser would fetch the scripts of Swagger UI over HTTPS, and so show a blank
  // page when the service runs on plain HTTP.
  const setHeaders = helmet({ contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } } });
  // The headers are the same for every request, so helmet runs once, on a dummy response, and its result is reused.
  const sample = new ServerResponse(new IncomingMessage(new Socket()));
  setHeaders(sample.req, sample, () => {});
  const headers = { ...sample.getHeaders() };
  app.addHook('onRequest', (_request, reply, done) => {
    reply.headers(headers);
    done();
  });
}
