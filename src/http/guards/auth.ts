import { hash, timingSafeEqual } from 'node:crypto';
import rateLimit, { normalizeIP } from '@fastify/rate-limit';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { ApiKey, Config } from '../../config.js';
import { Refusal } from '../../refusal.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Empty when the service has no API keys. */
    owner: string;
  }
}

/** Puts the routes of this scope behind the API keys and the rate limit, where those are set. */
export async function guardAccess(
  scope: FastifyInstance,
  { apiKeys, rateLimit: max }: Config,
): Promise<void> {
  scope.decorateRequest('owner', '');
  const hasKeys = apiKeys.length > 0;
  if (hasKeys) {
    const ownerOf = ownerFinder(apiKeys);
    scope.addHook('onRequest', (request, _reply, done) => {
      request.owner = ownerOf(request.headers.authorization);
      done();
    });
  }
  // The limit comes before the refusal, so that callers with no valid key are limited too.
  if (max !== null) {
    await scope.register(rateLimit, {
      global: false,
      max,
      timeWindow: 1000,
      keyGenerator: (request) => (request.owner ? `owner ${request.owner}` : clientAddressOf(request)),
      errorResponseBuilder: () =>
        new Refusal('rate_limited', `The limit is ${max} requests a second. Slow down and retry.`),
    });
    scope.addHook('onRequest', scope.rateLimit());
  }
  if (hasKeys) {
    scope.addHook('onRequest', ({ owner }, _reply, done) => {
      done(
        owner
          ? undefined
          : new Refusal('unauthorized', 'Send a valid API key as "Authorization: Bearer <secret>".'),
      );
    });
  }
}

/** `203.0.113.7:4711` or `[2001:db8::7]:4711`, as some proxies write a hop. */
const WITH_PORT = /^(?:([\d.]+):\d+|\[(.*)\](?::\d+)?)$/;

/** One client can change its port at will, and its address within an IPv6 /64. */
function clientAddressOf(request: FastifyRequest): string {
  const { headers } = request;
  const hops = (headers['x-forwarded-for'] as string | undefined)?.split(',');
  // In the header itself, so that `ip` also knows a trusted proxy that is listed with its port.
  if (hops) headers['x-forwarded-for'] = hops.map((hop) => hop.trim().replace(WITH_PORT, '$1$2')).join();
  return normalizeIP(request.ip);
}

/** Compares digests, and all of them, so that timing tells neither a secret's length nor which one matched. */
function ownerFinder(apiKeys: ApiKey[]): (header: string | undefined) => string {
  const digestOf = (secret: string): Buffer => hash('sha256', secret, 'buffer');
  const known = apiKeys.map(({ owner, secret }) => ({ owner, digest: digestOf(secret) }));
  return (header = '') => {
    const sent = digestOf(/^Bearer +(\S+)$/i.exec(header)?.[1] ?? '');
    return known.reduce((found, { owner, digest }) => (timingSafeEqual(digest, sent) ? owner : found), '');
  };
}
