import { hash, timingSafeEqual } from 'node:crypto';
import rateLimit from '@fastify/rate-limit';
import type { FastifyInstance } from 'fastify';
import type { ApiKey, Config } from '../config.js';
import { Refusal } from '../refusal.js';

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
      keyGenerator: ({ owner, ip }) => (owner ? `owner ${owner}` : ip),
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

/** Compares digests, and all of them, so that timing tells neither a secret's length nor which one matched. */
function ownerFinder(apiKeys: ApiKey[]): (header: string | undefined) => string {
  const digestOf = (secret: string): Buffer => hash('sha256', secret, 'buffer');
  const known = apiKeys.map(({ owner, secret }) => ({ owner, digest: digestOf(secret) }));
  return (header = '') => {
    const sent = digestOf(/^Bearer +(\S+)$/i.exec(header)?.[1] ?? '');
    return known.reduce((found, { owner, digest }) => (timingSafeEqual(digest, sent) ? owner : found), '');
  };
}
