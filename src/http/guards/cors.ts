// Lets the pages of the origins in CORS_ORIGINS call the API and embed its charts. A browser refuses both to any other
// page, because of the headers that are missing here and those that security-headers.ts sets.
import cors from '@fastify/cors';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Config } from '../../config.js';
import { varyOn } from '../sending.js';

const EXPOSED_HEADERS = [
  'Content-Disposition',
  'Idempotent-Replayed',
  'Location',
  'Retry-After',
  'X-RateLimit-Limit',
  'X-RateLimit-Remaining',
  'X-RateLimit-Reset',
  'X-Request-Id',
];

/** How long a browser may remember a preflight. Raising it delays the effect of removing an origin. */
const PREFLIGHT_SECONDS = 600;

/** The request for an `<img>` or a frame has no Origin, but its Referer names the page, and no page can forge that. */
export function isFromNamedOrigin({ headers }: FastifyRequest, { corsOrigins }: Config): boolean {
  return (
    corsOrigins.length > 0 &&
    corsOrigins.includes(headers.origin ?? URL.parse(headers.referer ?? '')?.origin ?? '')
  );
}

/** Call this before any guard is added, so that a page can read a refusal too, and a preflight needs no key. */
export async function allowNamedOrigins(app: FastifyInstance, config: Config): Promise<void> {
  const { corsOrigins } = config;
  if (corsOrigins.length === 0) return;
  await app.register(cors, {
    origin: (origin, answer) => answer(null, corsOrigins.includes(origin ?? '')),
    methods: ['GET', 'HEAD', 'POST', 'PATCH', 'DELETE'],
    exposedHeaders: EXPOSED_HEADERS,
    maxAge: PREFLIGHT_SECONDS,
    strictPreflight: false,
  });
  app.addHook('onSend', (request, reply, _payload, done) => {
    if (!String(reply.getHeader('content-type')).startsWith('image/svg+xml')) return done();
    varyOn(reply, 'Referer');
    if (isFromNamedOrigin(request, config)) {
      const policy = String(reply.getHeader('content-security-policy'));
      reply
        .removeHeader('x-frame-options')
        .header('cross-origin-resource-policy', 'cross-origin')
        .header(
          'content-security-policy',
          policy.replace("frame-ancestors 'self'", `$& ${corsOrigins.join(' ')}`),
        );
    }
    done();
  });
}
