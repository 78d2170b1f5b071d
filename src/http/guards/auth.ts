// Guards the API against callers who have no key, and against callers who send too many requests.
//
// Each API key is a secret that belongs to an owner, and a caller sees only the data of that owner. Up to three hooks
// run in order: the first finds the owner, the second applies the rate limit, and the third refuses a request that
// has no owner. The rate limit counts by owner, or by IP address if there is none. Both guards are off unless
// API_KEYS or RATE_LIMIT is set.
import { hash, timingSafeEqual } from 'node:crypto';
import rateLimit, { normalizeIP } from '@fastify/rate-limit';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { ApiKey, Config } from '../../config.js';
import { Refusal } from '../../refusal.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** The owner of the request's API key. In a route handler it is empty only if the service has no API keys. */
    owner: string;
  }
}

/** Puts the routes of this scope behind the API keys and the rate limit. */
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
  // The rate limit runs before the check of the key, so that callers with no valid key are limited too.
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
      if (owner) done();
      else done(new Refusal('unauthorized', 'Send a valid API key as "Authorization: Bearer <secret>".'));
    });
  }
}

/** Matches `203.0.113.7:4711` or `[2001:db8::7]:4711`, as some proxies write an entry of X-Forwarded-For. */
const WITH_PORT = /^(?:([\d.]+):\d+|\[(.*)\](?::\d+)?)$/;

/**
 * The address under which a client is rate limited. A client can change its port at will, and also its address within
 * an IPv6 /64, so the port is dropped and a whole /64 counts as one address.
 */
function clientAddressOf(request: FastifyRequest): string {
  const { headers } = request;
  const hops = (headers['x-forwarded-for'] as string | undefined)?.split(',');
  // The ports are removed from the header itself, because `request.ip` reads that header, and would not recognize a
  // trusted proxy that is listed with its port.
  if (hops) headers['x-forwarded-for'] = hops.map((hop) => hop.trim().replace(WITH_PORT, '$1$2')).join();
  return normalizeIP(request.ip);
}

/**
 * Returns a function that maps an Authorization header to its owner, or to '' if no key matches. The function
 * compares hashes in constant time and always tries every key, so that its timing reveals neither the length of a
 * secret nor which key matched.
 */
function ownerFinder(apiKeys: ApiKey[]): (header: string | undefined) => string {
  const digestOf = (secret: string): Buffer => hash('sha256', secret, 'buffer');
  const known = apiKeys.map(({ owner, secret }) => ({ owner, digest: digestOf(secret) }));
  return (header = '') => {
    const sent = digestOf(/^Bearer +(\S+)$/i.exec(header)?.[1] ?? '');
    let found = '';
    for (const { owner, digest } of known) if (timingSafeEqual(digest, sent)) found = owner;
    return found;
  };
}
