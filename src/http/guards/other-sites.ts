// Two ways in which a page of another site can get a browser to call the service, and how each is refused.
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Config } from '../../config.js';
import { quote, Refusal } from '../../refusal.js';
import { isIP } from 'node:net';

export function refuseOtherSites(scope: FastifyInstance, config: Config): void {
  scope.addHook('onRequest', (request, _reply, done) =>
    done(rebindingRefusal(request, config) ?? forgedPostRefusal(request, config)),
  );
}

/** A page whose own name resolves to the service counts as the service's own. It has no key, if one is needed. */
function rebindingRefusal(request: FastifyRequest, config: Config): Refusal | undefined {
  const { headers, socket } = request;
  if (config.apiKeys.length > 0 || !isFromBrowser(request)) return;
  // A page can send X-Forwarded-For, so that counts only from a trusted proxy. It cannot send Via.
  if ('via' in headers || (request.ips?.length ?? 0) > 1) return;
  // Browsers send Sec-Fetch-Site to a public name only over HTTPS.
  const usualPort = 'sec-fetch-site' in headers ? 443 : 80;
  const { name, port } = readHost(headers.host ?? '');
  const isOwnPort = [socket.localPort, config.publishedPort].includes(port ?? usualPort);
  if (!isOwnPort || !isPublicName(name)) return;
  if (config.allowedHosts.includes(name) || config.allowedHosts.includes('*')) return;
  return new Refusal(
    'cross_site',
    `With no API keys, a browser may not call the service as ${quote(name)}. If that name is yours, add it to ALLOWED_HOSTS.`,
  );
}

/** What a browser posts to any site without asking it first. For all else it needs a CORS header that only a proxy adds. */
const TYPE_WITHOUT_PREFLIGHT = /^\s*($|text\/plain|application\/x-www-form-urlencoded|multipart\/form-data)/i;

function forgedPostRefusal(request: FastifyRequest, config: Config): Refusal | undefined {
  const { method, headers } = request;
  const type = headers['content-type'] ?? '';
  if (method !== 'POST' || !TYPE_WITHOUT_PREFLIGHT.test(type)) return;
  const wasPreflighted = /^Bearer /i.test(headers.authorization ?? '') || 'idempotency-key' in headers;
  if (wasPreflighted || !isFromOtherSite(request, config)) return;
  return new Refusal(
    'cross_site',
    /text\/plain/i.test(type)
      ? 'A page of another site may not post text/plain. Send it as application/octet-stream.'
      : 'A page of another site must post with "Content-Type: application/json", even with no body. ' +
          'If the page is yours, add its name to ALLOWED_HOSTS.',
  );
}

function isFromOtherSite({ headers }: FastifyRequest, { allowedHosts }: Config): boolean {
  const { origin, 'sec-fetch-site': site } = headers;
  const page = readHost(origin?.replace(/^\w+:\/\//, '') ?? '').name;
  if (allowedHosts.includes(page)) return false;
  if (site !== undefined || origin === undefined) return site === 'cross-site';

  // Without the browser's word, the names are compared. Not the ports, which proxies drop.
  const forwardedHost =
    (headers['x-forwarded-host'] as string | undefined) ??
    /\bhost="?([^";,]+)/i.exec(headers.forwarded ?? '')?.[1];
  const { name } = readHost(forwardedHost?.split(',')[0] ?? headers.host ?? '');
  // A proxy that hides the name leaves nothing to compare, and the service's own page must work behind it.
  const isHidden = 'x-forwarded-for' in headers && forwardedHost === undefined && !isPublicName(name);
  return page !== name && !isHidden;
}

// What the headers say about the name under which the service was reached, and by what.

export interface Host {
  name: string;
  port: number | null;
}

export function readHost(text: string): Host {
  const [, name, port] = /^(.*?)\.?(?::(\d+))?$/s.exec(text.trim().toLowerCase())!;
  return { name: name!, port: port ? Number(port) : null };
}

/** Endings that the public DNS does not give out. */
const PRIVATE_ENDING = /\.(localhost|localdomain|local|internal|home\.arpa|home|corp|lan|svc)$/;

/** Whether a stranger could own the name, and so make it resolve to any address. */
export function isPublicName(name: string): boolean {
  return name.includes('.') && !isIP(name.replace(/^\[|\]$/g, '')) && !PRIVATE_ENDING.test(name);
}

/** Over plain HTTP a browser's GET has no `Origin` and no `Sec-Fetch-*`, and a page may choose its `User-Agent`. */
export function isFromBrowser({ headers }: FastifyRequest): boolean {
  if ('origin' in headers || 'sec-fetch-site' in headers) return true;
  if (/^Mozilla\/(?!.*PowerShell)/.test(headers['user-agent'] ?? '')) return true;
  // The fetch of Node and of Deno names a language too, but adds what no page can: a mode, or Brotli.
  const offersBrotli = /\bbr\b/.test(headers['accept-encoding'] ?? '');
  return 'accept-language' in headers && !('sec-fetch-mode' in headers) && !offersBrotli;
}
