// Answers a request that matches no route: 405 with an Allow header if the path takes other methods, and otherwise
// 404. Fastify alone would answer 404 in both cases, and only after parsing the body, so an error in the body could
// hide the real mistake.
import type { FastifyInstance, FastifyReply, FastifyRequest, HTTPMethods } from 'fastify';
import { quote, Refusal } from '../../refusal.js';

export function refuseUnknownRoutes(app: FastifyInstance): void {
  const refusal = ({ method, url }: FastifyRequest, reply: FastifyReply): Refusal => {
    const path = url.split('?', 1)[0]!;
    // With CORS, OPTIONS has a route for every path, which serves only preflights.
    const allowed = app.supportedMethods.filter(
      (each) => each !== 'OPTIONS' && app.findRoute({ method: each as HTTPMethods, url: path }),
    );
    // The method can be an allowed one: the wildcard route for Swagger UI's files matches any name, and calls the
    // not-found handler if the file does not exist.
    if (allowed.length === 0 || allowed.includes(method)) {
      return new Refusal('route_not_found', `There is no route ${method} ${quote(path)}. See /docs.`);
    }
    const allow = allowed.join(', ');
    reply.header('allow', allow);
    return new Refusal('method_not_allowed', `${quote(path)} takes ${allow}, not ${method}.`);
  };

  // This hook runs before the body is read.
  app.addHook('onRequest', (request, reply, done) =>
    done(request.is404 ? refusal(request, reply) : undefined),
  );
  app.setNotFoundHandler((request, reply) => {
    throw refusal(request, reply);
  });
}
