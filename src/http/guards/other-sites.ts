// Stops a web page of another site from using a visitor's browser to call the service. The service often runs with no
// API keys on localhost or a private network, which such a page can reach only through the browser. There are two
// attacks:
//
// 1. DNS rebinding. The attacker makes the page's own host name resolve to the service's address. The browser then
//    treats the service as part of that site, and lets the page send anything and read the replies. The Host header
//    still holds the attacker's name, so a browser that uses a public name on the service's own port is refused.
// 2. Cross-site request forgery. Before most cross-site requests a browser asks the server for permission (a CORS
//    preflight), which only cors.ts grants. But a POST that an HTML form could send needs no preflight. The
//    page cannot read the reply, yet the POST takes effect, so it is refused if it comes from another site.
//
// A name in ALLOWED_HOSTS is exempt from both checks. The value "*" turns off only the first. A page of an
// origin in CORS_ORIGINS is exempt too.
import { isIP } from 'node:net';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Config } from '../../config.js';
import { quote, Refusal } from '../../refusal.js';
import { isFromNamedOrigin } from './cors.js';

export function refuseOtherSites(scope: FastifyInstance, config: Config): void {
  scope.addHook('onRequest', (request, _reply, done) =>
    done(
      isFromNamedOrigin(request, config)
        ? undefined
        : (rebindingRefusal(request, config) ?? forgedPostRefusal(request, config)),
    ),
  );
}

/** Returns a refusal if the request may be DNS rebinding. */
function rebindingRefusal(request: FastifyRequest, config: Config): Refusal | undefined {
  const { headers, socket } = request;
  // With API keys the attack gains nothing, because the attacker's page has no key.
  if (config.apiKeys.length > 0 || !isFromBrowser(request)) return;
  // A request that came through a proxy is exempt. A page cannot set Via, so that header is proof of a proxy. A page
  // can set X-Forwarded-For, so that header counts only from a trusted proxy, and then `ips` has several entries.
  if ('via' in headers || (request.ips?.length ?? 0) > 1) return;
  // Host omits the default port. Browsers send Sec-Fetch-Site to a public name only over HTTPS, so that header tells
  // which default applies.
  const defaultPort = 'sec-fetch-site' in headers ? 443 : 80;
  const { name, port } = readHost(headers.host ?? '');
  // Rebinding changes only the address, so the page must name the port on which the service is reached directly.
  const isOwnPort = [socket.localPort, config.publishedPort].includes(port ?? defaultPort);
  if (!isOwnPort || !isPublicName(name)) return;
  if (config.allowedHosts.includes(name) || config.allowedHosts.includes('*')) return;
  return new Refusal(
    'cross_site',
    `With no API keys, a browser may not call the service as ${quote(name)}. If that name is yours, add it to ALLOWED_HOSTS.`,
  );
}

/**
 * The content types, including none at all, that a browser posts to any site without a preflight. For any other type
 * the browser needs a CORS header, which another site's page gets only from a proxy in front of the service.
 */
const TYPE_WITHOUT_PREFLIGHT = /^\s*($|text\/plain|application\/x-www-form-urlencoded|multipart\/form-data)/i;

/** Returns a refusal if the request is a POST from another site that the browser sent without a preflight. */
function forgedPostRefusal(request: FastifyRequest, config: Config): Refusal | undefined {
  const { method, headers } = request;
  const type = headers['content-type'] ?? '';
  if (method !== 'POST' || !TYPE_WITHOUT_PREFLIGHT.test(type)) return;
  // A browser sends either of these headers to another site only after a successful preflight.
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
  const originName = readHost(origin?.replace(/^\w+:\/\//, '') ?? '').name;
  if (allowedHosts.includes(originName)) return false;
  if (site !== undefined) return site === 'cross-site';
  if (origin === undefined) return false;

  // The browser sent no Sec-Fetch-Site, so compare the page's host name with the name that the browser called. Ports
  // are not compared, because proxies drop them.
  const forwardedHost =
    (headers['x-forwarded-host'] as string | undefined) ??
    /\bhost="?([^";,]+)/i.exec(headers.forwarded ?? '')?.[1];
  const { name } = readHost(forwardedHost?.split(',')[0] ?? headers.host ?? '');
  // A proxy may replace Host with an internal name and not forward the original. That leaves nothing to compare, and
  // the request is allowed, because the service's own page must work behind such a proxy.
  const isNameHiddenByProxy =
    'x-forwarded-for' in headers && forwardedHost === undefined && !isPublicName(name);
  return originName !== name && !isNameHiddenByProxy;
}

interface Host {
  name: string;
  port: number | null;
}

/** Splits a host into its name and port: "Example.com.:8080" gives "example.com" and 8080. */
function readHost(text: string): Host {
  const [, name, port] = /^(.*?)\.?(?::(\d+))?$/s.exec(text.trim().toLowerCase())!;
  return { name: name!, port: port ? Number(port) : null };
}

/** Domain suffixes that nobody can register in the public DNS. */
const PRIVATE_ENDING = /\.(localhost|localdomain|local|internal|home\.arpa|home|corp|lan|svc)$/;

/** Whether an attacker could register the name, and so make it resolve to any address. */
function isPublicName(name: string): boolean {
  return name.includes('.') && !isIP(name.replace(/^\[|\]$/g, '')) && !PRIVATE_ENDING.test(name);
}

/**
 * Whether a browser may have sent the request. No single header settles this: over plain HTTP a browser's GET has
 * neither Origin nor Sec-Fetch-*, and a page may choose its own User-Agent. Accept-Language is the last clue.
 */
function isFromBrowser({ headers }: FastifyRequest): boolean {
  if ('origin' in headers || 'sec-fetch-site' in headers) return true;
  // PowerShell is not a browser, though its User-Agent also starts with "Mozilla/".
  if (/^Mozilla\/(?!.*PowerShell)/.test(headers['user-agent'] ?? '')) return true;
  // The fetch of Node and that of Deno also send Accept-Language. But they add Sec-Fetch-Mode or offer Brotli, and a
  // page cannot make a browser do either over plain HTTP.
  const offersBrotli = /\bbr\b/.test(headers['accept-encoding'] ?? '');
  return 'accept-language' in headers && !('sec-fetch-mode' in headers) && !offersBrotli;
}
