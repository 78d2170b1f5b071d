// Guards the API against callers who have no key, whose key does not cover the request, or who send too many requests.
//
// Each API key is a secret that belongs to an owner, and a caller sees only the data of that owner. The key's scope says
// what it may do with that data. Up to three hooks run in order: the first finds the key, the second applies the rate
// limit, and the third refuses a request that has no key or is outside its scope. The rate limit counts by owner, or by
// IP address if there is none. Both guards are off unless keys or RATE_LIMIT are set.
import { hash, timingSafeEqual } from 'node:crypto';
import rateLimit, { normalizeIP } from '@fastify/rate-limit';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { ApiKey, Config, Scope } from '../../config.js';
import { Refusal } from '../../refusal.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** The owner of the request's API key. In a route handler it is empty only if the service has no API keys. */
    owner: string;
    keyScope: Scope | null;
  }

  interface FastifyContextConfig {
    forRunners?: boolean;
  }
}

/** The `config` of a route that `lastcall run` needs. Any other route is closed to a runner's key. */
export const FOR_RUNNERS = { forRunners: true };

/** For each scope that is limited, which requests it allows, and how a refusal says so. */
const LIMITED_SCOPES = {
  runner: {
    allows: ({ routeOptions }: FastifyRequest) => routeOptions.config.forRunners === true,
    detail: 'This key is for runners. It can only create a queue, work it, and read it by its id.',
  },
  read: {
    allows: ({ method }: FastifyRequest) => method === 'GET' || method === 'HEAD',
    detail: 'This key is for reading, and can only make GET requests.',
  },
};

function accessRefusal(request: FastifyRequest): Refusal | undefined {
  const { keyScope } = request;
  if (!keyScope)
    return new Refusal('unauthorized', 'Send a valid API key as "Authorization: Bearer <secret>".');
  if (keyScope === 'full' || LIMITED_SCOPES[keyScope].allows(request)) return undefined;
  return new Refusal('forbidden', LIMITED_SCOPES[keyScope].detail);
}

/** Puts the routes of `api` behind the API keys and the rate limit. */
export async function guardAccess(api: FastifyInstance, { apiKeys, rateLimit: max }: Config): Promise<void> {
  api.decorateRequest('owner', '');
  api.decorateRequest('keyScope', null);
  const hasKeys = apiKeys.length > 0;
  if (hasKeys) {
    const keyOf = keyFinder(apiKeys);
    api.addHook('onRequest', (request, _reply, done) => {
      const key = keyOf(request.headers.authorization);
      if (key) [request.owner, request.keyScope] = [key.owner, key.scope];
      done();
    });
  }
  // The rate limit runs before the check of the key, so that callers with no valid key are limited too.
  if (max !== null) {
    await api.register(rateLimit, {
      global: false,
      max,
      timeWindow: 1000,
      keyGenerator: (request) => (request.owner ? `owner ${request.owner}` : clientAddressOf(request)),
      errorResponseBuilder: () =>
        new Refusal('rate_limited', `The limit is ${max} requests a second. Slow down and retry.`),
    });
    api.addHook('onRequest', api.rateLimit());
  }
  if (hasKeys) api.addHook('onRequest', (request, _reply, done) => done(accessRefusal(request)));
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
 * Returns a function that maps an Authorization header to its key, or to null if none matches. The function
 * compares hashes in constant time and always tries every key, so that its timing reveals neither the length of a
 * secret nor which key matched.
 */
function keyFinder(apiKeys: ApiKey[]): (header: string | undefined) => ApiKey | null {
  const digestOf = (secret: string): Buffer => hash('sha256', secret, 'buffer');
  const known = apiKeys.map((key) => ({ key, digest: digestOf(key.secret) }));
  return (header = '') => {
    const sent = digestOf(/^Bearer +(\S+)$/i.exec(header)?.[1] ?? '');
    let found: ApiKey | null = null;
    for (const { key, digest } of known) if (timingSafeEqual(digest, sent)) found = key;
    return found;
  };
}
